// Plays the MIDI files that are named into SpessaSynth, and prints what it holds at each note as JSON.
import { readFileSync } from "node:fs";
import { BasicMIDI, BasicSoundBank, SoundBankLoader, SpessaLog, SpessaSynthProcessor } from "spessasynth_core";

SpessaLog.setLogLevel(false, false, false);

async function play(path) {
  const synth = new SpessaSynthProcessor(8000);
  await synth.processorInitialized;
  synth.soundBankManager.addSoundBank(SoundBankLoader.fromArrayBuffer(BasicSoundBank.getSampleSoundBankFile()), "main");
  const song = BasicMIDI.fromArrayBuffer(new Uint8Array(readFileSync(path)).buffer);
  const events = song.tracks.flatMap((track) => track.events).sort((a, b) => a.ticks - b.ticks);
  const notes = [];
  for (const { statusByte, data } of events) {
    if (statusByte >> 4 === 9 && data[1] > 0) {
      const all = synth.getSnapshot();
      const { patch, midiControllers, octaveTuning } = all.midiChannels[statusByte & 15];
      notes.push({
        channel: statusByte & 15,
        tone: [patch.bankMSB, patch.program],
        level: midiControllers[7] >> 7,
        pan: midiControllers[10] >> 7,
        scale: Array.from(octaveTuning.slice(0, 12)),
        reverb: all.reverbProcessor,
        chorus: all.chorusProcessor,
      });
    } else if (statusByte >= 0xb0 && statusByte <= 0xf0) {
      synth.processMessage([statusByte, ...data]);
    }
  }
  return notes;
}

const results = [];
for (const path of process.argv.slice(2)) results.push(await play(path));
console.log(JSON.stringify(results));
