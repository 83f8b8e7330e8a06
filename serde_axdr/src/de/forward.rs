//! Methods of a `Deserializer` that only call another.

/// Each method is another of the same deserializer.
macro_rules! same_as {
    ($($method:ident = $other:ident,)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.$other(visitor)
        }
    )*};
}

/// Each method hands its own call, `self.method(arguments, visitor)`, to the macro `$to`.
macro_rules! forward {
    ($to:ident: $($method:ident $(($($argument:ident: $type:ty),*))?)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, $($($argument: $type,)*)? visitor: V) -> Result<V::Value> {
            $to!(self.$method($($($argument,)*)? visitor))
        }
    )*};
}

pub(crate) use {forward, same_as};
