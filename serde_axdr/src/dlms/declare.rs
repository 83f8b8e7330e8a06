//! The macros that declare APDUs.

/// Derives what every type here has, with the ASN.1 spelling of its names.
macro_rules! pdu {
    ($(#[$attribute:meta])* pub struct $($body:tt)*) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub struct $($body)*
    };
    ($(#[$attribute:meta])* $visibility:vis enum $($body:tt)*) => {
        $(#[$attribute])*
        #[crate::choice]
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case", rename_all_fields = "kebab-case")]
        #[repr(u8)]
        #[non_exhaustive]
        $visibility enum $($body)*
    };
}

/// Declares an `Apdu`, owned or borrowed: the given variants, and one for each service that has a
/// ciphered form. `Ciphered` is the type of that name where this is used.
macro_rules! apdu {
    ($(#[$attribute:meta])* pub enum Apdu $(<$life:lifetime>)? { $($variants:tt)* }) => {
        apdu! {
            [$(#[$attribute])*] [Apdu $(<$life>)?] [Ciphered $(<$life>)?] [$(<$life>)?] [$($variants)*]
            GloInitiateRequest = 33 "glo-initiate-request",
            GloReadRequest = 37 "glo-read-request",
            GloWriteRequest = 38 "glo-write-request",
            GloInitiateResponse = 40 "glo-initiate-response",
            GloReadResponse = 44 "glo-read-response",
            GloWriteResponse = 45 "glo-write-response",
            GloConfirmedServiceError = 46 "glo-confirmed-service-error",
            GloUnconfirmedWriteRequest = 54 "glo-unconfirmed-write-request",
            GloInformationReportRequest = 56 "glo-information-report-request",
            DedInitiateRequest = 65 "ded-initiate-request",
            DedReadRequest = 69 "ded-read-request",
            DedWriteRequest = 70 "ded-write-request",
            DedInitiateResponse = 72 "ded-initiate-response",
            DedReadResponse = 76 "ded-read-response",
            DedWriteResponse = 77 "ded-write-response",
            DedConfirmedServiceError = 78 "ded-confirmed-service-error",
            DedUnconfirmedWriteRequest = 86 "ded-unconfirmed-write-request",
            DedInformationReportRequest = 88 "ded-information-report-request",
            GloGetRequest = 200 "glo-get-request",
            GloSetRequest = 201 "glo-set-request",
            GloEventNotificationRequest = 202 "glo-event-notification-request",
            GloActionRequest = 203 "glo-action-request",
            GloGetResponse = 204 "glo-get-response",
            GloSetResponse = 205 "glo-set-response",
            GloActionResponse = 207 "glo-action-response",
            DedGetRequest = 208 "ded-get-request",
            DedSetRequest = 209 "ded-set-request",
            DedEventNotificationRequest = 210 "ded-event-notification-request",
            DedActionRequest = 211 "ded-action-request",
            DedGetResponse = 212 "ded-get-response",
            DedSetResponse = 213 "ded-set-response",
            DedActionResponse = 215 "ded-action-response",
        }
    };
    (
        [$($attributes:tt)*] [$($apdu:tt)*] [$ciphered:ty] [$($generics:tt)*] [$($variants:tt)*]
        $($variant:ident = $tag:literal $name:literal,)*
    ) => {
        pdu! {
            $($attributes)*
            pub enum $($apdu)* {
                $($variants)*
                $(#[doc = concat!("`", $name, "`, tag ", $tag, ".")] $variant($ciphered) = $tag,)*
            }
        }

        impl $($generics)* $($apdu)* {
            /// Its first octet.
            pub fn tag(&self) -> u8 {
                crate::__private::HasTag::tag(self)
            }

            /// The ciphered octets, if this is any of the ciphered forms.
            pub fn ciphered(&self) -> Option<&$ciphered> {
                match self {
                    $(Self::$variant(octets))|* => Some(octets),
                    Self::GeneralGloCiphering(general) | Self::GeneralDedCiphering(general) => {
                        Some(&general.ciphered_content)
                    }
                    Self::GeneralCiphering(general) => Some(&general.ciphered_content),
                    _ => None,
                }
            }
        }
    };
}
