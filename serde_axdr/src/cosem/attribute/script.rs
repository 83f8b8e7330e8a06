//! Scripts, and the single action schedule that runs one.

use alloc::vec::Vec;

use crate::Data;
use crate::cosem::{Date, Obis, Time};

structures! {
    /// A series of actions.
    pub struct Script {
        /// What selects it.
        pub script_identifier: u16,
        /// The actions, in order.
        pub actions: Vec<ScriptAction>,
    }

    /// One attribute to write, or one method to invoke.
    pub struct ScriptAction {
        /// Which of the two.
        pub service_id: ScriptService,
        /// The object's interface class.
        pub class_id: u16,
        /// Its logical name.
        pub logical_name: Obis,
        /// The attribute or the method.
        pub index: i8,
        /// The value to write, or the parameter of the method.
        pub parameter: Data,
    }

    /// The script of a single action schedule.
    pub struct ExecutedScript {
        /// The script table.
        pub script_logical_name: Obis,
        /// The script in that table.
        pub script_selector: u16,
    }

    /// When a single action schedule runs its script. Either part may have wildcards.
    pub struct ExecutionTime {
        /// The time of day.
        pub time: Time,
        /// The date.
        pub date: Date,
    }
}

code! {
    /// What a [`ScriptAction`] does.
    ScriptService {
        WRITE_ATTRIBUTE = 1 "write-attribute",
        EXECUTE_METHOD = 2 "execute-method",
    }
}
