//! Opening and releasing an association: ACSE in BER, around an A-XDR initiate.

use alloc::boxed::Box;

use super::ber::{
    Code, Containing, Encoded, Form, Number, ObjectIdentifier, Octets, Oid, sequence,
};
use super::{Apdu, InitiateRequest};
use crate::OctetString;

sequence! {
    /// Asks for an association.
    ///
    /// ```
    /// use serde_axdr::dlms::{Aarq, Apdu, ApplicationContext, Conformance, InitiateRequest};
    ///
    /// let initiate = InitiateRequest::new(Conformance::GET, 1024);
    /// let aarq = Aarq::new(ApplicationContext::LOGICAL_NAME, initiate).with_password(b"12345678");
    /// assert_eq!(serde_axdr::to_vec(&Apdu::Aarq(aarq.into()))?[..4], [0x60, 0x36, 0xA1, 0x09]);
    /// # Ok::<(), serde_axdr::Error>(())
    /// ```
    Aarq, AarqComponent {
        /// The contents of a BIT STRING; `07 80` is version 1, the default.
        protocol_version: OctetString = 0x80 as ProtocolVersion(OctetString),
        /// An [`ApplicationContext`].
        application_context_name: ObjectIdentifier = 0xa1
            as ApplicationContextName(Containing<Oid>),
        /// The server's system title.
        called_ap_title: OctetString = 0xa2 as CalledApTitle(Containing<Octets>),
        /// The server's certificate.
        called_ae_qualifier: OctetString = 0xa3 as CalledAeQualifier(Containing<Octets>),
        /// The contents of an INTEGER, as are the other invocation ids.
        called_ap_invocation_id: OctetString = 0xa4 as CalledApInvocationId(Containing<Number>),
        /// The invocation of the server's application entity.
        called_ae_invocation_id: OctetString = 0xa5 as CalledAeInvocationId(Containing<Number>),
        /// The client's system title.
        calling_ap_title: OctetString = 0xa6 as CallingApTitle(Containing<Octets>),
        /// The client's certificate.
        calling_ae_qualifier: OctetString = 0xa7 as CallingAeQualifier(Containing<Octets>),
        /// The invocation of the client's application process.
        calling_ap_invocation_id: OctetString = 0xa8 as CallingApInvocationId(Containing<Number>),
        /// The client's user.
        calling_ae_invocation_id: OctetString = 0xa9 as CallingAeInvocationId(Containing<Number>),
        /// The contents of a BIT STRING; `07 80` asks for authentication.
        sender_acse_requirements: OctetString = 0x8a as SenderAcseRequirements(OctetString),
        /// A [`Mechanism`].
        mechanism_name: ObjectIdentifier = 0x8b as MechanismName(ObjectIdentifier),
        /// The password, or the client's challenge.
        calling_authentication_value: AuthenticationValue = 0xac
            as CallingAuthenticationValue(Containing<AuthenticationValue>),
        /// Free text.
        implementation_information: OctetString = 0x9d as ImplementationInformation(OctetString),
        /// An initiate-request, plain or ciphered.
        user_information: Box<Apdu> = 0xbe as UserInformation(Containing<Encoded<Box<Apdu>>>),
    }
}

impl Aarq {
    /// A request with no authentication.
    pub fn new(context: ApplicationContext, initiate: InitiateRequest) -> Self {
        Self {
            application_context_name: Some(context.into()),
            user_information: Some(Box::new(Apdu::InitiateRequest(initiate))),
            ..Self::default()
        }
    }

    /// Adds low-level authentication.
    #[must_use]
    pub fn with_password(self, password: &[u8]) -> Self {
        self.with_authentication(Mechanism::LOW, password)
    }

    /// Adds authentication; for the high levels, `value` is the client's challenge.
    #[must_use]
    pub fn with_authentication(self, mechanism: Mechanism, value: &[u8]) -> Self {
        Self {
            sender_acse_requirements: Some(OctetString([0x07, 0x80].into())),
            mechanism_name: Some(mechanism.into()),
            calling_authentication_value: Some(AuthenticationValue::Charstring(OctetString(
                value.into(),
            ))),
            ..self
        }
    }
}

sequence! {
    /// Answers an [`Aarq`].
    Aare, AareComponent {
        /// The contents of a BIT STRING; `07 80` is version 1, the default.
        protocol_version: OctetString = 0x80 as ProtocolVersion(OctetString),
        /// An [`ApplicationContext`].
        application_context_name: ObjectIdentifier = 0xa1
            as ApplicationContextName(Containing<Oid>),
        /// The outcome.
        result: AssociationResult = 0xa2 as Result(Containing<Code<AssociationResult>>),
        /// Why.
        result_source_diagnostic: Diagnostic = 0xa3
            as ResultSourceDiagnostic(Containing<DiagnosticSource>),
        /// The server's system title.
        responding_ap_title: OctetString = 0xa4 as RespondingApTitle(Containing<Octets>),
        /// The server's certificate.
        responding_ae_qualifier: OctetString = 0xa5 as RespondingAeQualifier(Containing<Octets>),
        /// The invocation of the server's application process.
        responding_ap_invocation_id: OctetString = 0xa6
            as RespondingApInvocationId(Containing<Number>),
        /// The invocation of the server's application entity.
        responding_ae_invocation_id: OctetString = 0xa7
            as RespondingAeInvocationId(Containing<Number>),
        /// The contents of a BIT STRING; `07 80` asks for authentication.
        responder_acse_requirements: OctetString = 0x88 as ResponderAcseRequirements(OctetString),
        /// A [`Mechanism`].
        mechanism_name: ObjectIdentifier = 0x89 as MechanismName(ObjectIdentifier),
        /// The server's challenge.
        responding_authentication_value: AuthenticationValue = 0xaa
            as RespondingAuthenticationValue(Containing<AuthenticationValue>),
        /// Free text.
        implementation_information: OctetString = 0x9d as ImplementationInformation(OctetString),
        /// An initiate-response or a confirmed-service-error, plain or ciphered.
        user_information: Box<Apdu> = 0xbe as UserInformation(Containing<Encoded<Box<Apdu>>>),
    }
}

impl Aare {
    /// Whether the server accepted. With high-level authentication, the challenges are still to
    /// be answered.
    pub fn is_accepted(&self) -> bool {
        self.result == Some(AssociationResult::ACCEPTED)
    }
}

sequence! {
    /// An RLRQ, which asks to release an association, or the RLRE that answers it.
    Release, ReleaseComponent {
        /// Why it is released.
        reason: ReleaseReason = 0x80 as Reason(Containing<ReleaseReason>),
        /// In a ciphered association, a ciphered initiate.
        user_information: Box<Apdu> = 0xbe as UserInformation(Containing<Encoded<Box<Apdu>>>),
    }
}

pdu! {
    /// A password or a challenge.
    pub enum AuthenticationValue {
        /// As octets.
        Charstring(OctetString) = 0x80,
        /// The contents of a BIT STRING.
        Bitstring(OctetString) = 0x81,
    }
}

/// Who gave an [`Aare`] its result, and why.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Diagnostic {
    /// The server's application.
    User(UserDiagnostic),
    /// The protocol itself.
    Provider(ProviderDiagnostic),
}

pdu! {
    enum DiagnosticSource {
        AcseServiceUser(Containing<Code<UserDiagnostic>>) = 0xa1,
        AcseServiceProvider(Containing<Code<ProviderDiagnostic>>) = 0xa2,
    }
}

impl Form<Diagnostic> for Containing<DiagnosticSource> {
    fn wrap(value: Diagnostic) -> Self {
        Self(match value {
            Diagnostic::User(code) => DiagnosticSource::AcseServiceUser(Form::wrap(code)),
            Diagnostic::Provider(code) => DiagnosticSource::AcseServiceProvider(Form::wrap(code)),
        })
    }

    fn unwrap(self) -> Diagnostic {
        match self.0 {
            DiagnosticSource::AcseServiceUser(code) => Diagnostic::User(Form::unwrap(code)),
            DiagnosticSource::AcseServiceProvider(code) => Diagnostic::Provider(Form::unwrap(code)),
        }
    }
}

code! {
    /// Whether an association was accepted.
    AssociationResult {
        ACCEPTED = 0 "accepted",
        REJECTED_PERMANENT = 1 "rejected-permanent",
        REJECTED_TRANSIENT = 2 "rejected-transient",
    }
}

code! {
    /// The server application's reason.
    UserDiagnostic {
        NULL = 0 "null",
        NO_REASON_GIVEN = 1 "no-reason-given",
        APPLICATION_CONTEXT_NAME_NOT_SUPPORTED = 2 "application-context-name-not-supported",
        CALLING_AP_TITLE_NOT_RECOGNIZED = 3 "calling-AP-title-not-recognized",
        CALLING_AP_INVOCATION_IDENTIFIER_NOT_RECOGNIZED = 4 "calling-AP-invocation-identifier-not-recognized",
        CALLING_AE_QUALIFIER_NOT_RECOGNIZED = 5 "calling-AE-qualifier-not-recognized",
        CALLING_AE_INVOCATION_IDENTIFIER_NOT_RECOGNIZED = 6 "calling-AE-invocation-identifier-not-recognized",
        CALLED_AP_TITLE_NOT_RECOGNIZED = 7 "called-AP-title-not-recognized",
        CALLED_AP_INVOCATION_IDENTIFIER_NOT_RECOGNIZED = 8 "called-AP-invocation-identifier-not-recognized",
        CALLED_AE_QUALIFIER_NOT_RECOGNIZED = 9 "called-AE-qualifier-not-recognized",
        CALLED_AE_INVOCATION_IDENTIFIER_NOT_RECOGNIZED = 10 "called-AE-invocation-identifier-not-recognized",
        AUTHENTICATION_MECHANISM_NAME_NOT_RECOGNISED = 11 "authentication-mechanism-name-not-recognised",
        AUTHENTICATION_MECHANISM_NAME_REQUIRED = 12 "authentication-mechanism-name-required",
        AUTHENTICATION_FAILURE = 13 "authentication-failure",
        AUTHENTICATION_REQUIRED = 14 "authentication-required",
    }
}

code! {
    /// The protocol's reason.
    ProviderDiagnostic {
        NULL = 0 "null",
        NO_REASON_GIVEN = 1 "no-reason-given",
        NO_COMMON_ACSE_VERSION = 2 "no-common-acse-version",
    }
}

code! {
    /// The reason in a [`Release`]. Value 1 is urgent in a request and not-finished in a response.
    ReleaseReason {
        NORMAL = 0 "normal",
        URGENT_OR_NOT_FINISHED = 1 "urgent-or-not-finished",
        USER_DEFINED = 30 "user-defined",
    }
}

code! {
    /// How objects are named, and whether APDUs are ciphered.
    ApplicationContext {
        LOGICAL_NAME = 1 "logical-name",
        SHORT_NAME = 2 "short-name",
        LOGICAL_NAME_CIPHERED = 3 "logical-name-with-ciphering",
        SHORT_NAME_CIPHERED = 4 "short-name-with-ciphering",
    }
}

code! {
    /// How the two sides authenticate.
    Mechanism {
        LOWEST = 0 "lowest-level-security",
        LOW = 1 "low-level-security",
        HIGH = 2 "high-level-security",
        HIGH_MD5 = 3 "high-level-security-md5",
        HIGH_SHA1 = 4 "high-level-security-sha-1",
        HIGH_GMAC = 5 "high-level-security-gmac",
        HIGH_SHA256 = 6 "high-level-security-sha-256",
        HIGH_ECDSA = 7 "high-level-security-ecdsa",
    }
}

impl From<ApplicationContext> for ObjectIdentifier {
    fn from(context: ApplicationContext) -> Self {
        Self::dlms(1, context.0)
    }
}

impl From<Mechanism> for ObjectIdentifier {
    fn from(mechanism: Mechanism) -> Self {
        Self::dlms(2, mechanism.0)
    }
}

impl ObjectIdentifier {
    /// The application context that this names, if it names one.
    pub fn application_context(&self) -> Option<ApplicationContext> {
        self.dlms_id(1).map(ApplicationContext)
    }

    /// The authentication mechanism that this names, if it names one.
    pub fn mechanism(&self) -> Option<Mechanism> {
        self.dlms_id(2).map(Mechanism)
    }
}
