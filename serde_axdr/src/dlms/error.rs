//! How a server refuses.

pdu! {
    /// A failed service, by its name.
    #[derive(Copy, Eq)]
    pub enum ConfirmedServiceError {
        /// The `initiate` service failed.
        InitiateError(ServiceError) = 1,
        /// The `get-status` service failed.
        GetStatus(ServiceError) = 2,
        /// The `get-name-list` service failed.
        GetNameList(ServiceError) = 3,
        /// The `get-variable-attribute` service failed.
        GetVariableAttribute(ServiceError) = 4,
        /// The `read` service failed.
        Read(ServiceError) = 5,
        /// The `write` service failed.
        Write(ServiceError) = 6,
        /// The `get-data-set-attribute` service failed.
        GetDataSetAttribute(ServiceError) = 7,
        /// The `get-ti-attribute` service failed.
        GetTiAttribute(ServiceError) = 8,
        /// The `change-scope` service failed.
        ChangeScope(ServiceError) = 9,
        /// The `start` service failed.
        Start(ServiceError) = 10,
        /// The `stop` service failed.
        Stop(ServiceError) = 11,
        /// The `resume` service failed.
        Resume(ServiceError) = 12,
        /// The `make-usable` service failed.
        MakeUsable(ServiceError) = 13,
        /// The `initiate-load` service failed.
        InitiateLoad(ServiceError) = 14,
        /// The `load-segment` service failed.
        LoadSegment(ServiceError) = 15,
        /// The `terminate-load` service failed.
        TerminateLoad(ServiceError) = 16,
        /// The `initiate-upload` service failed.
        InitiateUpload(ServiceError) = 17,
        /// The `upload-segment` service failed.
        UploadSegment(ServiceError) = 18,
        /// The `terminate-upload` service failed.
        TerminateUpload(ServiceError) = 19,
    }
}

pdu! {
    /// Why a service failed.
    #[derive(Copy, Eq)]
    pub enum ServiceError {
        /// A reason of the class `application-reference`.
        ApplicationReference(ApplicationReferenceError) = 0,
        /// A reason of the class `hardware-resource`.
        HardwareResource(HardwareResourceError) = 1,
        /// A reason of the class `vde-state-error`.
        VdeStateError(VdeStateError) = 2,
        /// A reason of the class `service`.
        Service(ServiceHandlingError) = 3,
        /// A reason of the class `definition`.
        Definition(DefinitionError) = 4,
        /// A reason of the class `access`.
        Access(AccessError) = 5,
        /// A reason of the class `initiate`.
        Initiate(InitiateError) = 6,
        /// A reason of the class `load-data-set`.
        LoadDataSet(LoadDataSetError) = 7,
        /// A reason of the class `change-scope`.
        ChangeScope(u8) = 8,
        /// A reason of the class `task`.
        Task(TaskError) = 9,
        /// A reason of the class `other`.
        Other(u8) = 10,
    }
}

code! {
    /// A fault of the association.
    ApplicationReferenceError {
        OTHER = 0 "other",
        TIME_ELAPSED = 1 "time-elapsed",
        APPLICATION_UNREACHABLE = 2 "application-unreachable",
        APPLICATION_REFERENCE_INVALID = 3 "application-reference-invalid",
        APPLICATION_CONTEXT_UNSUPPORTED = 4 "application-context-unsupported",
        PROVIDER_COMMUNICATION_ERROR = 5 "provider-communication-error",
        DECIPHERING_ERROR = 6 "deciphering-error",
    }
}

code! {
    /// A lack of hardware.
    HardwareResourceError {
        OTHER = 0 "other",
        MEMORY_UNAVAILABLE = 1 "memory-unavailable",
        PROCESSOR_RESOURCE_UNAVAILABLE = 2 "processor-resource-unavailable",
        MASS_STORAGE_UNAVAILABLE = 3 "mass-storage-unavailable",
        OTHER_RESOURCE_UNAVAILABLE = 4 "other-resource-unavailable",
    }
}

code! {
    /// A state in which the server cannot serve.
    VdeStateError {
        OTHER = 0 "other",
        NO_DLMS_CONTEXT = 1 "no-dlms-context",
        LOADING_DATA_SET = 2 "loading-data-set",
        STATUS_NOCHANGE = 3 "status-nochange",
        STATUS_INOPERABLE = 4 "status-inoperable",
    }
}

code! {
    /// A request that the server cannot handle.
    ServiceHandlingError {
        OTHER = 0 "other",
        PDU_SIZE = 1 "pdu-size",
        SERVICE_UNSUPPORTED = 2 "service-unsupported",
    }
}

code! {
    /// An object that is not as the request has it.
    DefinitionError {
        OTHER = 0 "other",
        OBJECT_UNDEFINED = 1 "object-undefined",
        OBJECT_CLASS_INCONSISTENT = 2 "object-class-inconsistent",
        OBJECT_ATTRIBUTE_INCONSISTENT = 3 "object-attribute-inconsistent",
    }
}

code! {
    /// An object that cannot be reached.
    AccessError {
        OTHER = 0 "other",
        SCOPE_OF_ACCESS_VIOLATED = 1 "scope-of-access-violated",
        OBJECT_ACCESS_VIOLATED = 2 "object-access-violated",
        HARDWARE_FAULT = 3 "hardware-fault",
        OBJECT_UNAVAILABLE = 4 "object-unavailable",
    }
}

code! {
    /// A proposal that the server turns down.
    InitiateError {
        OTHER = 0 "other",
        DLMS_VERSION_TOO_LOW = 1 "dlms-version-too-low",
        INCOMPATIBLE_CONFORMANCE = 2 "incompatible-conformance",
        PDU_SIZE_TOO_SHORT = 3 "pdu-size-too-short",
        REFUSED_BY_THE_VDE_HANDLER = 4 "refused-by-the-VDE-Handler",
    }
}

code! {
    /// A data set that cannot be loaded.
    LoadDataSetError {
        OTHER = 0 "other",
        PRIMITIVE_OUT_OF_SEQUENCE = 1 "primitive-out-of-sequence",
        NOT_LOADABLE = 2 "not-loadable",
        DATASET_SIZE_TOO_LARGE = 3 "dataset-size-too-large",
        NOT_AWAITED_SEGMENT = 4 "not-awaited-segment",
        INTERPRETATION_FAILURE = 5 "interpretation-failure",
        STORAGE_FAILURE = 6 "storage-failure",
        DATA_SET_NOT_READY = 7 "data-set-not-ready",
    }
}

code! {
    /// A task in the wrong state.
    TaskError {
        OTHER = 0 "other",
        NO_REMOTE_CONTROL = 1 "no-remote-control",
        TI_STOPPED = 2 "ti-stopped",
        TI_RUNNING = 3 "ti-running",
        TI_UNUSABLE = 4 "ti-unusable",
    }
}
