//! What menus, buttons and shortcuts ask for, each with its name and its keys in one place.

use egui::{Button, Context, Id, Key, KeyboardShortcut, Modifiers, Ui, ViewportCommand};

use crate::window::state::compare::Comparison;
use crate::window::state::{App, CopyAs, Dialog, ExportForm, Page, Purpose, Screen, Tab};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    Open,
    OpenPath,
    Paste,
    Reload,
    Export,
    CloseTab,
    Quit,
    Copy(CopyAs),
    Find,
    GoTo,
    Finding {
        forward: bool,
    },
    Partner,
    TurnTab {
        forward: bool,
    },
    Turn(Page),
    Decoding,
    Unfold(bool),
    OpenModule,
    Compare(Comparison),
    /// The selected message, or with `whole` false the Data value selected in it.
    Encodings {
        whole: bool,
    },
    /// The selected message as the left or the right side.
    Side(usize),
    Shortcuts,
}

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);

/// egui ignores an extra Shift, so a shortcut with Shift comes before the same one without.
pub(super) const SHORTCUTS: [(Command, Modifiers, Key); 23] = [
    (Command::Open, CTRL, Key::O),
    (Command::OpenPath, CTRL, Key::L),
    (Command::Reload, CTRL, Key::R),
    (Command::Export, CTRL, Key::E),
    (Command::CloseTab, CTRL, Key::W),
    (Command::Quit, CTRL, Key::Q),
    (Command::Find, CTRL, Key::F),
    (Command::GoTo, CTRL, Key::G),
    (Command::Finding { forward: false }, Modifiers::SHIFT, Key::F8),
    (Command::Finding { forward: true }, Modifiers::NONE, Key::F8),
    (Command::Partner, CTRL, Key::J),
    (Command::TurnTab { forward: false }, CTRL_SHIFT, Key::Tab),
    (Command::TurnTab { forward: true }, CTRL, Key::Tab),
    (Command::Turn(Page::Messages), CTRL, Key::Num1),
    (Command::Turn(Page::Readings), CTRL, Key::Num2),
    (Command::Turn(Page::Profile), CTRL, Key::Num3),
    (Command::Compare(Comparison::Encodings), CTRL, Key::Num4),
    (Command::Compare(Comparison::Messages), CTRL, Key::Num5),
    (Command::Compare(Comparison::Number), CTRL, Key::Num6),
    (Command::Decoding, CTRL, Key::K),
    (Command::Unfold(true), CTRL, Key::CloseBracket),
    (Command::Unfold(false), CTRL, Key::OpenBracket),
    (Command::Shortcuts, Modifiers::NONE, Key::F1),
];

/// The id of the text field that Find goes to.
pub(super) fn find_field(tab: &Tab) -> Id {
    Id::unique(("find", tab.id, tab.page == Page::Readings))
}

pub(super) fn from_keyboard(ui: &Ui, app: &App) -> Vec<Command> {
    let is_pressed = |(_, modifiers, key): &(Command, Modifiers, Key)| {
        app.dialog.is_none() && ui.input_mut(|input| input.consume_key(*modifiers, *key))
    };
    let pressed = SHORTCUTS.into_iter().filter(is_pressed).map(|(command, ..)| command);
    pressed.filter(|command| command.is_possible(app)).collect()
}

impl Command {
    pub(super) fn name(self) -> String {
        match self {
            Self::Copy(form) => return format!("Copy as {}", form.name()),
            Self::Open => "Open…",
            Self::OpenPath => "Open a path…",
            Self::Paste => "Type or paste hex",
            Self::Reload => "Reload",
            Self::Export => "Export…",
            Self::CloseTab => "Close tab",
            Self::Quit => "Quit",
            Self::Find => "Find",
            Self::GoTo => "Go to message…",
            Self::Finding { forward: true } => "Next problem",
            Self::Finding { forward: false } => "Previous problem",
            Self::Partner => "Request or response",
            Self::TurnTab { forward: true } => "Next tab",
            Self::TurnTab { forward: false } => "Previous tab",
            Self::Turn(Page::Messages) => "Messages",
            Self::Turn(Page::Readings) => "Readings",
            Self::Turn(Page::Profile) => "Profile",
            Self::Decoding => "Keys and decoding",
            Self::Unfold(true) => "Unfold all",
            Self::Unfold(false) => "Fold all",
            Self::OpenModule => "Open an ASN.1 module…",
            Self::Compare(Comparison::Encodings) => "One value, several encodings",
            Self::Compare(Comparison::Messages) => "Two messages",
            Self::Compare(Comparison::Number) => "One number, every element",
            Self::Encodings { whole: true } => "Compare this message's encodings",
            Self::Encodings { whole: false } => "Compare this value's encodings",
            Self::Side(0) => "Compare as the left message",
            Self::Side(_) => "Compare as the right message",
            Self::Shortcuts => "Keyboard shortcuts",
        }
        .into()
    }

    pub(super) fn keys(self, context: &Context) -> String {
        let listed = SHORTCUTS.into_iter().find(|(command, ..)| *command == self);
        let keys = match self {
            Self::Copy(CopyAs::Value) => Some((CTRL, Key::C)),
            Self::Paste => Some((CTRL, Key::V)),
            _ => listed.map(|(_, modifiers, key)| (modifiers, key)),
        };
        let shortcut = keys.map(|(modifiers, key)| KeyboardShortcut::new(modifiers, key));
        let text = shortcut.map(|shortcut| context.format_shortcut(&shortcut)).unwrap_or_default();
        text.replace("CloseBracket", "]").replace("OpenBracket", "[")
    }

    pub(super) fn is_possible(self, app: &App) -> bool {
        match self {
            Self::Open | Self::OpenPath | Self::Paste | Self::Quit | Self::Shortcuts => true,
            Self::OpenModule | Self::Compare(_) => true,
            Self::TurnTab { .. } => !app.tabs.is_empty(),
            Self::Export if app.export.is_some() => false,
            _ => app.tab().is_some_and(|tab| self.suits(tab)),
        }
    }

    pub(super) fn suits(self, tab: &Tab) -> bool {
        let inspection = tab.inspection.as_ref();
        match self {
            Self::Copy(form) => {
                inspection.and_then(|it| it.selected()).is_some_and(|node| form.suits(node))
            }
            Self::Turn(Page::Profile) => inspection.is_some_and(|it| it.detail.profile.is_some()),
            Self::Partner => tab.partner().is_some(),
            Self::Encodings { whole: false } => {
                inspection.is_some_and(|it| it.selected_data().is_some())
            }
            Self::Unfold(_) | Self::Encodings { .. } | Self::Side(_) => inspection.is_some(),
            _ => true,
        }
    }

    /// Adds the command to a menu.
    pub(super) fn item(self, ui: &mut Ui, enabled: bool, commands: &mut Vec<Self>) {
        let button = Button::new(self.name()).shortcut_text(self.keys(ui.ctx()));
        if ui.add_enabled(enabled, button).accessible_name(self.name()).clicked() {
            commands.push(self);
        }
    }

    /// Adds the command to a bar, with its keys in a tooltip.
    pub(super) fn button(self, ui: &mut Ui, button: Button<'_>, commands: &mut Vec<Self>) {
        if ui
            .add(button)
            .on_hover_text(format!("{}  {}", self.name(), self.keys(ui.ctx())))
            .clicked()
        {
            commands.push(self);
        }
    }

    pub(super) fn run(self, context: &Context, app: &mut App) {
        app.notice = None;
        match self {
            Self::Open => app.pick(Purpose::Capture),
            Self::OpenPath => app.dialog = Some(Dialog::OpenPath(String::new())),
            Self::Paste => app.open_pasted(String::new()),
            Self::Export => app.dialog = app.tab().map(ExportForm::new).map(Dialog::Export),
            Self::GoTo => app.dialog = Some(Dialog::GoTo(String::new())),
            Self::Shortcuts => app.dialog = Some(Dialog::Shortcuts),
            Self::OpenModule => app.pick(Purpose::Module),
            Self::Compare(comparison) => app.show_comparison(comparison),
            Self::Encodings { whole } => app.compare_encodings(whole),
            Self::Side(side) => app.compare_as(side),
            Self::Quit => context.send_viewport_cmd(ViewportCommand::Close),
            Self::TurnTab { forward } => app.turn_tab(forward),
            Self::CloseTab => {
                if let Screen::Tab(place) = app.screen {
                    app.close_tab(place);
                }
            }
            Self::Copy(form) => match app.tab().and_then(|tab| tab.inspection.as_ref()?.copy(form))
            {
                Some(Ok(text)) => {
                    context.copy_text(text);
                    app.inform(format!("Copied as {}", form.name()));
                }
                Some(Err(reason)) => {
                    app.complain(format!("Cannot copy as {}: {reason}", form.name()))
                }
                None => {}
            },
            Self::Finding { forward }
                if app.tab().is_some_and(|tab| tab.finding(forward).is_none()) =>
            {
                app.inform("No listed message has a problem");
            }
            _ => app.tab_mut().into_iter().for_each(|tab| self.run_in(context, tab)),
        }
    }

    fn run_in(self, context: &Context, tab: &mut Tab) {
        match self {
            Self::Reload => tab.reload(),
            Self::Finding { forward } => {
                tab.finding(forward).into_iter().for_each(|to| tab.go_to(to))
            }
            Self::Partner => tab.partner().into_iter().for_each(|to| tab.go_to(to)),
            Self::Turn(page) => tab.page = page,
            Self::Decoding => tab.decoding.is_open ^= true,
            Self::Unfold(open) => tab.inspection.iter_mut().for_each(|it| it.set_all_open(open)),
            Self::Find => {
                if tab.page == Page::Profile {
                    tab.page = Page::Messages;
                }
                context.memory_mut(|memory| memory.request_focus(find_field(tab)));
            }
            _ => {}
        }
    }
}
