//! Decoding a sound file with Symphonia, which by itself stops or skips wherever a file is not one plain stream.

use std::io::{Cursor, ErrorKind};

use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, Track, TrackType};
use symphonia::core::io::{MediaSourceStream, ReadBytes};
use symphonia::core::packet::Packet;
use symphonia::core::units::Duration;

use super::samples::{Clip, DecodedClip, LONGEST_SECONDS, Unreadable};
use super::{edit_list, ogg_pages};

/// A stream may fall short of its stated length by so many seconds, for the padding of its last packets.
const SLACK_SECONDS: f64 = 0.15;

type SoundFile<'a> = Box<dyn FormatReader + 'a>;

pub fn decode(bytes: Vec<u8>) -> DecodedClip {
    let mut audio = DecodedAudio::default();
    let mut file = open(&bytes).ok_or(Unreadable::Unknown)?;
    let track = audio_track(&file)?;
    let mut rest = &bytes[..];
    loop {
        match audio.record_stream(&mut file)? {
            StreamEnd::File => break,
            StreamEnd::Chained => {}
            StreamEnd::Counted => {
                rest = rest.get(file.into_inner().pos() as usize..).unwrap_or_default();
                // What follows may be only a tag.
                let Some(next) = open(rest) else { break };
                file = next;
            }
        }
    }
    if let Some(byte) = ogg_pages::first_damage(&bytes) {
        audio.note_damage(format!("some of its sound is missing, {}% of the way through", 100 * byte / bytes.len()));
    }
    let damage = audio.damage.take();
    let whole = audio.spliced().ok_or(Unreadable::Unknown)?;
    Ok((edit_list::apply(whole, &bytes, track.id)?, damage))
}

fn open(bytes: &[u8]) -> Option<SoundFile<'_>> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(bytes)), Default::default());
    symphonia::default::get_probe().probe(&Default::default(), stream, Default::default(), Default::default()).ok()
}

fn audio_track(file: &SoundFile) -> Result<Track, Unreadable> {
    file.default_track(TrackType::Audio).cloned().ok_or(Unreadable::Unknown)
}

fn decoder_for(track: &Track) -> Result<Box<dyn AudioDecoder>, Unreadable> {
    let about = track.codec_params.as_ref().and_then(|about| about.audio()).ok_or(Unreadable::Unknown)?;
    symphonia::default::get_codecs().make_audio_decoder(about, &Default::default()).or(Err(Unreadable::Unknown))
}

enum StreamEnd {
    File,
    /// Another Ogg stream follows.
    Chained,
    /// An MP3 has had all the frames that its header counts. Another may have been joined on.
    Counted,
}

/// All that has been decoded.
#[derive(Default)]
struct DecodedAudio {
    /// A new one begins wherever the rate or the channels change.
    stretches: Vec<Clip>,
    seconds: f64,
    /// The first thing that went wrong.
    damage: Option<String>,
    scratch: Vec<i16>,
}

impl DecodedAudio {
    fn record_stream(&mut self, file: &mut SoundFile) -> Result<StreamEnd, Unreadable> {
        let track = audio_track(file)?;
        let mut decoder = decoder_for(&track)?;
        let is_mp3 = decoder.codec_params().codec == CODEC_ID_MP3;
        // The length of an MP3 without an encoder's header is only Symphonia's guess, by which it would cut the end off.
        let stated_frames = track.num_frames.filter(|&frames| frames > 0 && (!is_mp3 || track.delay.is_some()));
        let stated_seconds = stated_frames.zip(decoder.codec_params().sample_rate);
        let stated_seconds = stated_seconds.map(|(frames, rate)| frames as f64 / f64::from(rate));
        let start = self.seconds;
        let end = loop {
            let mut packet = match file.next_packet() {
                Ok(Some(packet)) if packet.track_id != track.id => continue,
                Ok(Some(packet)) => packet,
                Ok(None) => break StreamEnd::File,
                Err(Error::ResetRequired) => break StreamEnd::Chained,
                Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => break StreamEnd::File,
                Err(_) => {
                    self.note_damage(format!("nothing can be read after {:.1} seconds", self.seconds));
                    break StreamEnd::File;
                }
            };
            if is_mp3 && stated_frames.is_none() {
                packet.dur = packet.dur.saturating_add(packet.trim_end);
                packet.trim_end = Duration::ZERO;
            }
            self.record_packet(&packet, &mut decoder, &track)?;
            let reached = packet.pts.get() + packet.block_dur().get() as i64;
            let padding = u64::from(track.padding.unwrap_or(0));
            if is_mp3 && stated_frames.is_some_and(|frames| reached >= (frames + padding) as i64) {
                break StreamEnd::Counted;
            }
        };
        let heard = self.seconds - start;
        if let Some(stated) = stated_seconds.filter(|stated| heard < stated - SLACK_SECONDS) {
            self.note_damage(format!("it has only {heard:.1} of its {stated:.1} seconds"));
        }
        Ok(end)
    }

    fn record_packet(
        &mut self,
        packet: &Packet,
        decoder: &mut Box<dyn AudioDecoder>,
        track: &Track,
    ) -> Result<(), Unreadable> {
        if self.decode(packet, decoder.as_mut())? {
            return Ok(());
        }
        // A decoder keeps to the rate and channels that it began with, so a change of those needs a new one.
        let mut fresh = decoder_for(track)?;
        if self.decode(packet, fresh.as_mut())? {
            *decoder = fresh;
            return Ok(());
        }
        self.note_damage(format!("the sound at {:.1} seconds cannot be decoded", self.seconds));
        // Silence takes its place, to keep the rest in time.
        let Some(&Clip { rate, channels, .. }) = self.stretches.last() else { return Ok(()) };
        self.scratch.clear();
        self.scratch.resize(packet.dur.get().min(rate.into()) as usize * channels, 0);
        self.keep_scratch(rate, channels)
    }

    /// Returns whether the packet could be decoded.
    fn decode(&mut self, packet: &Packet, decoder: &mut dyn AudioDecoder) -> Result<bool, Unreadable> {
        let decoded = match decoder.decode(packet) {
            Ok(decoded) => decoded,
            Err(Error::DecodeError(_) | Error::IoError(_)) => return Ok(false),
            Err(_) => return Err(Unreadable::Unknown),
        };
        let rate = decoded.spec().rate();
        let channels = decoded.spec().channels().count();
        // More channels have to be mixed down by someone who knows which is which.
        if rate == 0 || !(1..=2).contains(&channels) {
            return Err(Unreadable::Unknown);
        }
        decoded.copy_to_vec_interleaved(&mut self.scratch);
        self.keep_scratch(rate, channels).map(|()| true)
    }

    fn keep_scratch(&mut self, rate: u32, channels: usize) -> Result<(), Unreadable> {
        let stretch = match self.stretches.last_mut() {
            Some(last) if last.rate == rate && last.channels == channels => last,
            _ => self.stretches.push_mut(Clip::silent(rate, channels)),
        };
        stretch.samples.extend(&self.scratch);
        self.seconds += (self.scratch.len() / channels) as f64 / f64::from(rate);
        if self.seconds > LONGEST_SECONDS as f64 { Err(Unreadable::TooLong) } else { Ok(()) }
    }

    fn note_damage(&mut self, how: String) {
        self.damage.get_or_insert(how);
    }

    /// The stretches end to end, at the highest rate and with the most channels of any.
    fn spliced(mut self) -> Option<Clip> {
        if self.stretches.len() == 1 {
            return self.stretches.pop();
        }
        let rate = self.stretches.iter().map(|stretch| stretch.rate).max()?;
        let channels = self.stretches.iter().map(|stretch| stretch.channels).max()?;
        let mut whole = Clip::silent(rate, channels);
        for stretch in &self.stretches {
            for frame in 0..(stretch.seconds() * f64::from(rate)) as u64 {
                let sides = stretch.at(frame as f64 / f64::from(rate));
                whole.samples.extend(sides[..channels].iter().map(|side| (side * 32_768.0).round() as i16));
            }
        }
        Some(whole)
    }
}
