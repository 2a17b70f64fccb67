//! Typed positions in the tables.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the row at `index`.
            #[inline]
            pub const fn at(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position of the row.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// An entity or defined type in [`Tables::types`](crate::Tables::types), or one of the
    /// built-in types that `TYPEOF` can name.
    TypeId;
    /// A row of [`Tables::attributes`](crate::Tables::attributes).
    AttributeId;
    /// A row of [`Tables::domains`](crate::Tables::domains).
    DomainId;
    /// An enumeration item in [`Tables::items`](crate::Tables::items).
    ItemId;
    /// A row of [`Tables::rules`](crate::Tables::rules).
    RuleId;
    /// A row of [`Tables::unique_rules`](crate::Tables::unique_rules).
    UniqueRuleId;
    /// A row of [`Tables::combinations`](crate::Tables::combinations).
    CombinationId;
    /// A schema in [`Tables::schemas`](crate::Tables::schemas).
    SchemaId;
    /// An expression over one instance: a derived attribute, or a computed bound or width.
    FormulaId;
    /// A function, procedure or constant.
    FunctionId;
    /// A piece of a rule or a function whose results the runtime keeps.
    CacheId;
    /// A row of [`Tables::constants`](crate::Tables::constants).
    ConstantId;
}

macro_rules! built_in_types {
    ($($name:ident = $offset:literal,)*) => {
        impl TypeId {
            $(
                #[doc = concat!("The built-in type `", stringify!($name), "`. It has no row.")]
                pub const $name: Self = Self(Self::FIRST_BUILT_IN + $offset);
            )*

            /// Every built-in type, with its name.
            pub const BUILT_IN: &[(Self, &str)] = &[$((Self::$name, stringify!($name))),*];
        }
    };
}

built_in_types! {
    INTEGER = 0,
    REAL = 1,
    NUMBER = 2,
    BOOLEAN = 3,
    LOGICAL = 4,
    STRING = 5,
    BINARY = 6,
    ARRAY = 7,
    LIST = 8,
    BAG = 9,
    SET = 10,
}

impl TypeId {
    const FIRST_BUILT_IN: u32 = u32::MAX - 15;

    /// Stands in a type test for names that the tables lack. Only an unknown instance may be one.
    pub const ABSENT: Self = Self(u32::MAX);

    /// The built-in type called `name`, in any letter case.
    pub fn built_in(name: &str) -> Option<Self> {
        let mut all = Self::BUILT_IN.iter();
        all.find(|(_, known)| known.eq_ignore_ascii_case(name)).map(|&(id, _)| id)
    }

    /// The name of the constant for this type, if it has no row in the tables.
    pub fn built_in_name(self) -> Option<&'static str> {
        let offset = self.0.checked_sub(Self::FIRST_BUILT_IN)?;
        Some(Self::BUILT_IN.get(offset as usize).map_or("ABSENT", |&(_, name)| name))
    }
}
