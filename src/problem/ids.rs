//! One index type for each kind of thing, so that they cannot be mixed up.

use std::ops::{Index, IndexMut};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident($inner:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name($inner);

        impl $name {
            pub const fn new(index: usize) -> Self {
                Self(index as $inner)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl<T> Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> Index<$name> for [T] {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for [T] {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

id!(OpId(u32));
id!(OrderId(u32));
id!(
    /// One of an operation's eligible pairs.
    ModeId(u32)
);
id!(
    /// A machine or a worker. Index 0 stands for none, which spares the hot loops a branch.
    ResourceId(u16)
);
id!(CalendarId(u32));
id!(FamilyId(u32));

impl ResourceId {
    pub const NONE: Self = Self(0);

    pub fn is_some(self) -> bool {
        self != Self::NONE
    }
}

impl CalendarId {
    pub const ALWAYS: Self = Self(0);
}

impl FamilyId {
    /// A machine that has not been set up for anything yet.
    pub const NONE: Self = Self(0);
}
