//! Reduces a line to plain ASCII with no colours and no comments.

use memchr::memmem;

/// Stands for a letter of another alphabet.
const LETTER: u8 = b'z';

/// Remembers a comment that spans lines.
#[derive(Debug, Default)]
pub(super) struct Cleaner {
    in_comment: bool,
}

impl Cleaner {
    pub(super) fn clean(&mut self, line: &[u8], clean: &mut Vec<u8>) {
        clean.clear();
        if line.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t')) {
            clean.extend_from_slice(line);
        } else {
            to_ascii(line, clean);
        }
        self.blank_block_comments(clean);
    }

    fn blank_block_comments(&mut self, line: &mut [u8]) {
        if !self.in_comment && memchr::memchr(b'*', line).is_none() {
            return;
        }
        let mut from = 0;
        loop {
            let open = if self.in_comment { Some(0) } else { memmem::find(&line[from..], b"/*") };
            let Some(start) = open.map(|open| from + open) else { return };
            let close = memmem::find(&line[start..], b"*/").map(|close| start + close + 2);
            // Only a comment that begins its line may span lines, for a path can hold `/*` too.
            self.in_comment = close.is_none() && line[..start].trim_ascii().is_empty();
            if close.is_none() && !self.in_comment {
                return;
            }
            from = close.unwrap_or(line.len());
            line[start..from].fill(b' ');
            if close.is_none() {
                return;
            }
        }
    }
}

/// Whether a comment to the end of the line begins at `at`.
pub(super) fn is_comment(line: &[u8], at: usize) -> bool {
    let before = at.checked_sub(1).map(|before| line[before]);
    match line[at..] {
        [b'/', b'/', ..] => before != Some(b':'),
        // Not the `#` of a number or of a shell's prompt.
        [b'#', b'0'..=b'9', ..] => false,
        [b'#', ..] => {
            let word =
                line[..at].iter().rev().take(3).take_while(|byte| !byte.is_ascii_whitespace());
            word.into_iter().all(|byte| byte.is_ascii_hexdigit() || *byte == b',')
        }
        [b';', ..] => at == 0,
        _ => false,
    }
}

fn to_ascii(line: &[u8], ascii: &mut Vec<u8>) {
    for chunk in line.utf8_chunks() {
        let mut characters = chunk.valid().chars();
        while let Some(character) = characters.next() {
            match character {
                '\x1b' => {
                    if characters.next() == Some('[') {
                        characters.find(char::is_ascii_alphabetic);
                    }
                }
                '\0' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}' => {}
                '\t' | ' '..='~' => ascii.push(character as u8),
                '→' | '⇒' | '»' | '►' | '▶' => ascii.extend(b"->"),
                '←' | '⇐' | '«' | '◄' | '◀' => ascii.extend(b"<-"),
                '\u{2010}'..='\u{2015}' | '\u{2212}' => ascii.push(b'-'),
                '…' => ascii.extend(b"..."),
                // The full-width forms of East Asian text.
                '\u{ff01}'..='\u{ff5e}' => ascii.push((u32::from(character) - 0xfee0) as u8),
                _ if character.is_alphabetic() => ascii.push(LETTER),
                _ if character.is_whitespace() || character.is_control() => ascii.push(b' '),
                _ => ascii.push(b'\''),
            }
        }
        // In every legacy code page for Latin or Cyrillic text, A0 is a space that does not break.
        ascii.extend(chunk.invalid().iter().map(|byte| match byte {
            0xa0 => b' ',
            0x96 | 0x97 => b'-',
            0x91..=0x94 => b'\'',
            _ => LETTER,
        }));
    }
}
