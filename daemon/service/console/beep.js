// An optional beep at each prompt, for an operator who is not looking.

const PITCH_HZ = { go: 1320, stop: 440, ask: 880 };
let audio;

export const beeping = () => localStorage.getItem("beep") === "on";

export function setBeeping(on) {
  localStorage.setItem("beep", on ? "on" : "off");
  beep("ask");
}

export function beep(kind) {
  if (!beeping() || !PITCH_HZ[kind] || navigator.userActivation?.hasBeenActive === false) return;
  audio ??= new AudioContext();
  const [tone, volume] = [new OscillatorNode(audio, { frequency: PITCH_HZ[kind] }), new GainNode(audio, { gain: 0.3 })];
  volume.gain.exponentialRampToValueAtTime(0.001, audio.currentTime + 0.35);
  tone.connect(volume).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.35);
}
