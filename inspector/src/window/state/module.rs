//! An ASN.1 module and one of its types, as the user chooses, loads or edits them.

use std::path::Path;
use std::sync::Arc;

use axdr_dissect::codecs::schema::{BUNDLED, Bundled, Choice, Module};

#[derive(Debug, Clone)]
pub(crate) struct ModuleForm {
    pub(crate) text: String,
    pub(crate) type_name: String,
    /// The path being typed.
    pub(crate) path: String,
    module: Result<Arc<Module>, String>,
    /// A type from the command line, whose text is not at hand.
    given: Option<Choice>,
}

impl PartialEq for ModuleForm {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, &self.type_name, self.module.as_ref().err())
            == (&other.text, &other.type_name, other.module.as_ref().err())
    }
}

impl Default for ModuleForm {
    fn default() -> Self {
        let (text, type_name, path) = Default::default();
        Self {
            text,
            type_name,
            path,
            module: Err("Choose, load or paste an ASN.1 module.".into()),
            given: None,
        }
    }
}

impl ModuleForm {
    pub(crate) fn bundled(bundled: Bundled, type_name: &str) -> Self {
        let mut form =
            Self { text: bundled.text.into(), type_name: type_name.into(), ..Self::default() };
        form.read_text();
        form
    }

    /// The form of a capture's type: the tab's own, unless the command line gave the type.
    pub(super) fn of(choice: Choice, own: Option<&Self>) -> Self {
        let type_name = choice.type_name().into();
        own.cloned().unwrap_or_else(|| Self { type_name, given: Some(choice), ..Self::default() })
    }

    /// The name of the bundled module that the text is.
    pub(crate) fn bundled_name(&self) -> Option<&'static str> {
        BUNDLED.iter().find(|bundled| bundled.text == self.text).map(|bundled| bundled.name)
    }

    pub(crate) fn load(&mut self, path: &Path) {
        self.path = path.display().to_string();
        match crate::source::load_module(path) {
            Ok(text) => {
                self.text = text;
                self.read_text();
            }
            Err(error) => self.module = Err(format!("Cannot read the module: {error}")),
        }
    }

    /// Reads the text again. The type stays if the module still has it.
    pub(crate) fn read_text(&mut self) {
        self.given = None;
        self.module =
            Module::parse(&self.text).map(Arc::new).map_err(|error| format!("Module, {error}"));
        let names = self.type_names();
        if !names.is_empty() && !names.contains(&self.type_name) {
            self.type_name.clone_from(&names[0]);
        }
    }

    pub(crate) fn type_names(&self) -> Vec<String> {
        self.module.iter().flat_map(|module| module.type_names()).map(Into::into).collect()
    }

    pub(super) fn choice(&self) -> Result<Choice, String> {
        self.given.clone().map_or_else(|| Choice::of(self.module.clone()?, &self.type_name), Ok)
    }
}
