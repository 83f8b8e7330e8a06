//! One TCP connection, written as a pcap or a pcapng file.

use std::io::{self, Write};

use etherparse::{PacketBuilder, TcpHeader};
use jiff::{SignedDuration, Timestamp};

const ETHERNET: u32 = 1;
const SNAP_LENGTH: u32 = 65_535;
const CLIENT_PORT: u16 = 50_123;

/// The file's format.
#[derive(Debug, Clone, Copy)]
pub(super) enum Container {
    Pcap,
    Pcapng,
}

/// One end of the connection.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Client,
    Server,
}

#[derive(Clone, Copy, PartialEq)]
enum Flag {
    Syn,
    Ack,
    Push,
    Fin,
}

pub(super) struct Connection<'a> {
    out: &'a mut dyn Write,
    container: Container,
    server_port: u16,
    /// The next sequence number of each side.
    sequence: [u32; 2],
    /// The time of the next packet.
    pub(super) now: Timestamp,
    /// The size of the file so far.
    pub(super) written: u64,
}

impl<'a> Connection<'a> {
    /// Writes the file's header and the handshake.
    pub(super) fn open(
        out: &'a mut dyn Write,
        container: Container,
        server_port: u16,
        now: Timestamp,
    ) -> io::Result<Self> {
        let mut this =
            Self { out, container, server_port, sequence: [1000, 5000], now, written: 0 };
        match container {
            Container::Pcap => this.words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, SNAP_LENGTH, ETHERNET]),
            Container::Pcapng => {
                this.words(&[0x0a0d_0d0a, 28, 0x1a2b_3c4d, 1, u32::MAX, u32::MAX, 28])?;
                this.words(&[1, 20, ETHERNET, SNAP_LENGTH, 20])
            }
        }?;
        this.segment(Side::Client, Flag::Syn, &[])?;
        this.segment(Side::Server, Flag::Syn, &[])?;
        this.segment(Side::Client, Flag::Ack, &[])?;
        Ok(this)
    }

    pub(super) fn send(&mut self, side: Side, payload: &[u8]) -> io::Result<()> {
        self.segment(side, Flag::Push, payload)
    }

    pub(super) fn wait(&mut self, milliseconds: i64) {
        self.now += SignedDuration::from_millis(milliseconds);
    }

    pub(super) fn close(mut self) -> io::Result<()> {
        self.segment(Side::Client, Flag::Fin, &[])?;
        self.segment(Side::Server, Flag::Fin, &[])?;
        self.segment(Side::Client, Flag::Ack, &[])
    }

    fn segment(&mut self, side: Side, flag: Flag, payload: &[u8]) -> io::Result<()> {
        let (from, to) = (side as usize, 1 - side as usize);
        let ports = [CLIENT_PORT, self.server_port];
        let mut tcp = TcpHeader::new(ports[from], ports[to], self.sequence[from], u16::MAX);
        (tcp.syn, tcp.psh, tcp.fin) = (flag == Flag::Syn, flag == Flag::Push, flag == Flag::Fin);
        tcp.ack = !(tcp.syn && side == Side::Client);
        tcp.acknowledgment_number = if tcp.ack { self.sequence[to] } else { 0 };
        let consumed = payload.len() as u32 + u32::from(tcp.syn || tcp.fin);
        self.sequence[from] = self.sequence[from].wrapping_add(consumed);

        // Addresses reserved for documentation, on locally administered interfaces.
        let hosts = [10, 20];
        let mut packet = Vec::new();
        PacketBuilder::ethernet2([2, 0, 0, 0, 0, hosts[from]], [2, 0, 0, 0, 0, hosts[to]])
            .ipv4([192, 0, 2, hosts[from]], [192, 0, 2, hosts[to]], 64)
            .tcp_header(tcp)
            .write(&mut packet, payload)
            .map_err(io::Error::other)?;
        self.record(packet)?;
        self.wait(4);
        Ok(())
    }

    fn record(&mut self, mut packet: Vec<u8>) -> io::Result<()> {
        let length = packet.len() as u32;
        let micros = self.now.as_microsecond().unsigned_abs();
        match self.container {
            Container::Pcap => {
                let (seconds, fraction) = (micros / 1_000_000, micros % 1_000_000);
                self.words(&[seconds as u32, fraction as u32, length, length])?;
                self.bytes(&packet)
            }
            Container::Pcapng => {
                packet.resize(packet.len().next_multiple_of(4), 0);
                let block = packet.len() as u32 + 32;
                self.words(&[6, block, 0, (micros >> 32) as u32, micros as u32, length, length])?;
                self.bytes(&packet)?;
                self.words(&[block])
            }
        }
    }

    fn words(&mut self, words: &[u32]) -> io::Result<()> {
        words.iter().try_for_each(|word| self.bytes(&word.to_le_bytes()))
    }

    fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.written += bytes.len() as u64;
        self.out.write_all(bytes)
    }
}
