//! How a server refuses.

pdu! {
    /// A failed service, by its name.
    #[derive(Copy, Eq)]
    pub enum ConfirmedServiceError {
        InitiateError(ServiceError) = 1,
        GetStatus(ServiceError) = 2,
        GetNameList(ServiceError) = 3,
        GetVariableAttribute(ServiceError) = 4,
        Read(ServiceError) = 5,
        Write(ServiceError) = 6,
        GetDataSetAttribute(ServiceError) = 7,
        GetTiAttribute(ServiceError) = 8,
        ChangeScope(ServiceError) = 9,
        Start(ServiceError) = 10,
        Stop(ServiceError) = 11,
        Resume(ServiceError) = 12,
        MakeUsable(ServiceError) = 13,
        InitiateLoad(ServiceError) = 14,
        LoadSegment(ServiceError) = 15,
        TerminateLoad(ServiceError) = 16,
        InitiateUpload(ServiceError) = 17,
        UploadSegment(ServiceError) = 18,
        TerminateUpload(ServiceError) = 19,
    }
}

pdu! {
    /// Why a service failed.
    #[derive(Copy, Eq)]
    pub enum ServiceError {
        ApplicationReference(ApplicationReferenceError) = 0,
        HardwareResource(HardwareResourceError) = 1,
        VdeStateError(VdeStateError) = 2,
        Service(ServiceHandlingError) = 3,
        Definition(DefinitionError) = 4,
        Access(AccessError) = 5,
        Initiate(InitiateError) = 6,
        LoadDataSet(LoadDataSetError) = 7,
        ChangeScope(u8) = 8,
        Task(TaskError) = 9,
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
