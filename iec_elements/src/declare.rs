//! The macro that turns one declaration into a type.

/// Declares an element (clause 4).
///
/// One declaration gives the type, `new`, `from_octets` and `to_octets`, a `const` getter and
/// setter for each field, [`Element`](crate::Element) with its range check and
/// [`Layout`](crate::layout::Layout), `Display`, `Debug` and serde.
///
/// ```
/// use iec_elements::layout::{Code, Field, Interval, Rule};
/// use iec_elements::{Element, element};
///
/// element! {
///     /// The position of a tap changer.
///     pub struct Tap(u8) = "CP8Tap", CP[1..=8] {
///         /// From 1 to 27.
///         position, with_position: u8 =
///             Field::unsigned("position", 1..=5).coded(Code::Gray).within(1..=27);
///         /// The motor runs.
///         moving, with_moving: bool = Field::bit("TR", 8);
///     }
///     => rules [Rule::all("at rest at the top", &[
///         ("position", Interval::Whole(27, 27)),
///         ("TR", Interval::Whole(0, 0)),
///     ])]
/// }
///
/// let tap = Tap::new(4, true)?;
/// assert_eq!(tap.to_octets(), [0x86]);
/// assert_eq!(tap.to_string(), "position=4 TR");
/// assert!(tap.with_position(28).is_err());
/// assert!(Tap::new(27, false)?.combinations().eq(["at rest at the top"]));
/// # Ok::<(), iec_elements::Error>(())
/// ```
///
/// The integer in parentheses, `u8` to `u128`, holds the bits. `CP[…]` is a compound, whose fields
/// give their positions in the element; in a sequence, `SQ[…]`, each field counts from 1 and
/// follows the one before. The type may have const parameters, followed by `where (condition)`.
/// Bits in no field are reserved: they are kept, and `new` makes them 0.
///
/// | Type of a field | For | Its setter |
/// |---|---|---|
/// | `bool` | BS1 | cannot fail |
/// | `u8` … `i64` | UI, I and BS, binary or Gray | checks the range |
/// | `Option<u8>` … | BCD and k-of-n; `None` when the bits are not in the code | takes the integer |
/// | `f64` | UF, F and R | rounds, and checks the range |
/// | `f32` | R32.23 | cannot fail |
/// | `[i16; N]`, `[f64; N]`, `[Option<u8>; N]`, `[bool; N]` … | a repeated field | checks each item |
/// | a [`flags!`](crate::flags!) type | [`Field::flags`](crate::layout::Field::flags), or a repeated BS1 | cannot fail |
///
/// A declaration that contradicts itself does not compile: fields that overlap or lie outside the
/// element, a range that the bits cannot hold, or a type too small for its field.
///
/// ```compile_fail,E0080
/// use iec_elements::{element, layout::Field};
///
/// element! {
///     struct Overlap(u8) = "Overlap", CP[1..=8] {
///         value, with_value: u8 = Field::unsigned("value", 1..=8);
///         error, with_error: bool = Field::bit("ER", 8);
///     }
/// }
/// ```
#[macro_export]
macro_rules! element {
    ($(
        $(#[$meta:meta])*
        $vis:vis struct $name:ident
        $(<$(const $param:ident: $param_type:ident $(= $default:literal)?),+>)?
        ($storage:ident) $(where ($bound:expr))? = $title:expr, $form:ident[$bits:expr] {$(
            $(#[$field_meta:meta])*
            $get:ident, $set:ident: $type:tt $(<$inner:ident>)? = $field:expr;
        )+}
        $(=> rules [$($rule:expr),* $(,)?])?
        // For this crate's times, which have their own `new` and `Display`.
        $(- $custom:tt)?
    )+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        $vis struct $name$(<$(const $param: $param_type $(= $default)?),+>)?($storage);

        const _: () = {
            #[allow(non_camel_case_types)]
            enum __Index { $($get),+ }

            #[allow(dead_code, unreachable_pub, clippy::unnecessary_cast)]
            impl$(<$(const $param: $param_type),+>)? $name$(<$($param),+>)? {
                const __FIELDS: &'static [$crate::layout::Field] =
                    &$crate::__private::$form([$($field),+]);

                $crate::__element!(@new [$($custom)?] $($get $set [$type $(<$inner>)?])+);
                $crate::__element!(@octets $storage $($($param)+)?);
                $($crate::__field! {
                    [$type $(<$inner>)?] [$(#[$field_meta])*] $get $set $storage
                    Self::__FIELDS[__Index::$get as usize]
                })+
            }

            impl$(<$(const $param: $param_type),+>)? $crate::Element for $name$(<$($param),+>)? {
                const LAYOUT: $crate::layout::Layout = {
                    $(assert!($bound, concat!("the size must satisfy ", stringify!($bound)));)?
                    let rules: &[$crate::layout::Rule] = const { &[$($($rule),*)?] };
                    $crate::__private::layout($title, $bits, Self::__FIELDS, rules, $storage::BITS)
                };

                #[inline]
                fn from_fn(mut octet: impl FnMut(usize) -> u8) -> Self {
                    let mut octets = [0; ::core::mem::size_of::<$storage>()];
                    for index in 0..<Self as $crate::Element>::OCTETS {
                        octets[index] = octet(index);
                    }
                    Self($storage::from_le_bytes(octets))
                }

                #[inline]
                fn octet(&self, index: usize) -> u8 {
                    self.0.to_le_bytes()[index]
                }

                #[inline]
                fn set_octet(&mut self, index: usize, octet: u8) {
                    let mut octets = self.0.to_le_bytes();
                    octets[index] = octet;
                    self.0 = $storage::from_le_bytes(octets);
                }

                #[inline]
                fn check(self) -> ::core::result::Result<Self, $crate::Error> {
                    $($crate::__private::check(const { &Self::__FIELDS[__Index::$get as usize] }, self.0.into())?;)+
                    Ok(self)
                }
            }
        };

        $crate::__element!(@verify $name $($($param)+)?);
        $crate::__element!(@traits $name [$($($param $param_type)+)?]);
        $crate::__element!(@display [$($custom)?] $name [$($($param $param_type)+)?]);
    )+};
}

/// The parts of an element that do not depend on one field.
#[doc(hidden)]
#[macro_export]
macro_rules! __element {
    (@new [] $($get:ident $set:ident $type:tt)+) => {
        /// Makes one from its fields, with reserved bits 0.
        ///
        /// # Errors
        /// When a field is out of range.
        #[inline]
        #[allow(clippy::too_many_arguments)]
        pub const fn new(
            $($get: $crate::__field!(@input $type)),+
        ) -> ::core::result::Result<Self, $crate::Error> {
            let _ = <Self as $crate::Element>::OCTETS;
            let element = Self(0);
            $(let element = $crate::__field!(@apply $type element.$set($get));)+
            Ok(element)
        }
    };
    (@new [$custom:tt] $($rest:tt)*) => {};

    (@octets $storage:ident) => {
        /// Reads its octets in mode 1, whatever they hold.
        #[inline]
        pub const fn from_octets(octets: [u8; <Self as $crate::Element>::OCTETS]) -> Self {
            Self($storage::from_le_bytes($crate::__private::resize(octets)))
        }

        /// Its octets in mode 1.
        #[inline]
        pub const fn to_octets(self) -> [u8; <Self as $crate::Element>::OCTETS] {
            $crate::__private::resize(self.0.to_le_bytes())
        }
    };
    (@octets $storage:ident $($param:ident)+) => {
        /// Reads its octets in mode 1, whatever they hold. A wrong number does not compile.
        #[inline]
        pub const fn from_octets<const OCTETS: usize>(octets: [u8; OCTETS]) -> Self {
            const { assert!(OCTETS == <Self as $crate::Element>::OCTETS, "wrong number of octets") }
            Self($storage::from_le_bytes($crate::__private::resize(octets)))
        }

        /// Its octets in mode 1. A wrong number does not compile.
        #[inline]
        pub const fn to_octets<const OCTETS: usize>(self) -> [u8; OCTETS] {
            const { assert!(OCTETS == <Self as $crate::Element>::OCTETS, "wrong number of octets") }
            $crate::__private::resize(self.0.to_le_bytes())
        }
    };

    (@verify $name:ident) => {
        const _: $crate::layout::Layout = <$name as $crate::Element>::LAYOUT;
    };
    // A generic declaration is verified for each size that is used.
    (@verify $name:ident $($param:ident)+) => {};

    (@display [] $name:ident [$($param:ident $type:ident)*]) => {
        impl<$(const $param: $type),*> ::core::fmt::Display for $name<$($param),*> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::display(self, f)
            }
        }
    };
    (@display [$custom:tt] $($rest:tt)*) => {};

    (@traits $name:ident [$($param:ident $type:ident)*]) => {
        impl<$(const $param: $type),*> ::core::fmt::Debug for $name<$($param),*> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug(self, stringify!($name), f)
            }
        }

        impl<$(const $param: $type),*> $crate::__private::serde::Serialize for $name<$($param),*> {
            #[inline]
            fn serialize<__S: $crate::__private::serde::Serializer>(
                &self,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                $crate::__private::serialize(self, $crate::Mode::One, serializer)
            }
        }

        impl<'de, $(const $param: $type),*> $crate::__private::serde::Deserialize<'de>
            for $name<$($param),*>
        {
            #[inline]
            fn deserialize<__D: $crate::__private::serde::Deserializer<'de>>(
                deserializer: __D,
            ) -> ::core::result::Result<Self, __D::Error> {
                $crate::__private::deserialize($crate::Mode::One, deserializer)
            }
        }
    };
}

/// The getter and setter of one field, chosen by its Rust type.
#[doc(hidden)]
#[macro_export]
macro_rules! __field {
    // Sorts a type into its class, and goes on with `@then`.
    (@class [bool] $($then:tt)*) => { $crate::__field! { $($then)* [total bool] } };
    (@class [f32] $($then:tt)*) => { $crate::__field! { $($then)* [total f32] } };
    (@class [f64] $($then:tt)*) => { $crate::__field! { $($then)* [checked f64] } };
    (@class [u8] $($then:tt)*) => { $crate::__field! { $($then)* [checked u8] } };
    (@class [u16] $($then:tt)*) => { $crate::__field! { $($then)* [checked u16] } };
    (@class [u32] $($then:tt)*) => { $crate::__field! { $($then)* [checked u32] } };
    (@class [u64] $($then:tt)*) => { $crate::__field! { $($then)* [checked u64] } };
    (@class [i8] $($then:tt)*) => { $crate::__field! { $($then)* [checked i8] } };
    (@class [i16] $($then:tt)*) => { $crate::__field! { $($then)* [checked i16] } };
    (@class [i32] $($then:tt)*) => { $crate::__field! { $($then)* [checked i32] } };
    (@class [i64] $($then:tt)*) => { $crate::__field! { $($then)* [checked i64] } };
    (@class [$flags:ident] $($then:tt)*) => { $crate::__field! { $($then)* [total $flags] } };
    (@class [$($type:tt)+] $($then:tt)*) => { $crate::__field! { $($then)* [checked $($type)+] } };

    (@input [$wrapper:tt<$type:ident>]) => { $type };
    (@input [[Option<$type:ident>; $count:expr]]) => { [$type; $count] };
    (@input [$type:ty]) => { $type };
    (@output [enum<$type:ident>]) => { $type };
    (@output [$type:ty]) => { $type };

    (@apply $type:tt $call:expr) => { $crate::__field!(@class $type @applied ($call)) };
    (@applied ($call:expr) [total $type:tt]) => { $call };
    (@applied ($call:expr) [checked $($type:tt)+]) => { $crate::__field!(@try $call) };
    (@try $result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };

    // One item of a checked field: what it must be, how it is read, and how it is written.
    (@fit [f64] $field:expr, $items:expr) => { $crate::__private::float($field, $items) };
    (@fit [bool] $field:expr, $items:expr) => { $crate::__private::integer($field, 0, 1, false, $items) };
    (@fit [enum<$type:ident>] $field:expr, $items:expr) => { $crate::__private::integer($field, 0, 3, false, $items) };
    (@fit [Option<$type:ident>] $field:expr, $items:expr) => {
        $crate::__private::integer($field, $type::MIN as i128, $type::MAX as i128, true, $items)
    };
    (@fit [$type:ident] $field:expr, $items:expr) => {
        $crate::__private::integer($field, $type::MIN as i128, $type::MAX as i128, false, $items)
    };
    (@read [f64] $($at:expr),+) => { $crate::__private::number($($at),+) };
    (@read [bool] $($at:expr),+) => { $crate::__private::raw($($at),+) != 0 };
    (@read [enum<$type:ident>] $($at:expr),+) => { $type::from_bits($crate::__private::raw($($at),+)) };
    (@read [Option<$type:ident>] $($at:expr),+) => {
        match $crate::__private::coded($($at),+) {
            Some(whole) => Some(whole as $type),
            None => None,
        }
    };
    (@read [$type:ident] $($at:expr),+) => { $crate::__private::whole($($at),+) as $type };
    (@write [f64] $value:expr, $($at:expr),+) => { $crate::__private::put_number($($at),+, $value) };
    (@write $type:tt $value:expr, $($at:expr),+) => { $crate::__private::put_whole($($at),+, $value as i128) };

    (@get [bool] $field:expr, $bits:expr) => {
        $crate::__private::raw(const { &$crate::__private::flag_set($field, 1) }, $bits, 0) != 0
    };
    (@get [f32] $field:expr, $bits:expr) => {
        f32::from_bits($crate::__private::raw(const { &$crate::__private::single($field) }, $bits, 0) as u32)
    };
    (@get [$flags:ident] $field:expr, $bits:expr) => {{
        let field = const { &$crate::__private::flag_set($field, $flags::all().bits() as u64) };
        $flags::from_bits_truncate($crate::__private::gather(field, $bits) as _)
    }};
    (@put [bool] $field:expr, $bits:expr, $value:expr) => { $crate::__private::put($field, $bits, 0, $value as u64) };
    (@put [f32] $field:expr, $bits:expr, $value:expr) => { $crate::__private::put($field, $bits, 0, $value.to_bits() as u64) };
    (@put [$flags:ident] $field:expr, $bits:expr, $value:expr) => {
        $crate::__private::scatter($field, $bits, $value.bits() as u64, $flags::all().bits() as u64)
    };

    (@define [$($meta:tt)*] $get:ident $set:ident $storage:ident ($field:expr) [total $type:tt]) => {
        $($meta)*
        #[inline]
        pub const fn $get(self) -> $type {
            $crate::__field!(@get [$type] $field, self.0 as u128)
        }

        #[doc = concat!("With another [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        #[inline]
        #[must_use]
        pub const fn $set(self, $get: $type) -> Self {
            Self($crate::__field!(@put [$type] const { &$field }, self.0 as u128, $get) as $storage)
        }
    };
    (@define [$($meta:tt)*] $get:ident $set:ident $storage:ident ($field:expr)
        [checked [$item:ident $(<$inner:ident>)?; $count:expr]]
    ) => {
        $($meta)*
        #[inline]
        pub const fn $get(self) -> [$item $(<$inner>)?; $count] {
            let field = const { &$crate::__field!(@fit [$item $(<$inner>)?] $field, $count) };
            let mut items = [$crate::__field!(@read [$item $(<$inner>)?] field, 0, 0); $count];
            let mut item = 0;
            while item < $count {
                items[item] = $crate::__field!(@read [$item $(<$inner>)?] field, self.0 as u128, item);
                item += 1;
            }
            items
        }

        #[doc = concat!("With other [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        ///
        /// # Errors
        /// When one is out of range.
        #[inline]
        pub const fn $set(
            self,
            $get: $crate::__field!(@input [[$item $(<$inner>)?; $count]]),
        ) -> ::core::result::Result<Self, $crate::Error> {
            let (mut bits, mut item) = (self.0 as u128, 0);
            while item < $count {
                bits = $crate::__field!(@try $crate::__field!(@write [$item] $get[item], const { &$field }, bits, item));
                item += 1;
            }
            Ok(Self(bits as $storage))
        }
    };
    (@define [$($meta:tt)*] $get:ident $set:ident $storage:ident ($field:expr) [checked $($type:tt)+]) => {
        $($meta)*
        #[inline]
        pub const fn $get(self) -> $crate::__field!(@output [$($type)+]) {
            let field = const { &$crate::__field!(@fit [$($type)+] $field, 1) };
            $crate::__field!(@read [$($type)+] field, self.0 as u128, 0)
        }

        #[doc = concat!("With another [`", stringify!($get), "`](Self::", stringify!($get), ").")]
        ///
        /// # Errors
        /// When it is out of range.
        #[inline]
        pub const fn $set(
            self,
            $get: $crate::__field!(@input [$($type)+]),
        ) -> ::core::result::Result<Self, $crate::Error> {
            let bits = $crate::__field!(@write [$($type)+] $get, const { &$field }, self.0 as u128, 0);
            Ok(Self($crate::__field!(@try bits) as $storage))
        }
    };

    ([$($type:tt)+] $meta:tt $get:ident $set:ident $storage:ident $field:expr) => {
        $crate::__field! { @class [$($type)+] @define $meta $get $set $storage ($field) }
    };
}
