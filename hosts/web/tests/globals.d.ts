// What the tests add to a page.
interface Window {
  now: number;
  refresh(milliseconds: number): void;
  soundCard: OfflineAudioContext;
  soundClockSpeed: number;
  pads: ({ index: number; axes: number[]; buttons: { pressed: boolean }[]; vibrationActuator: object } | null)[];
  scrolled: Promise<void>;
  rumbles: object[];
}
