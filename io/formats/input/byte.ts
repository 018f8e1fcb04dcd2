/** An enum because the bundler writes its members into hot loops as literals, which it does not do for constants. */
export enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  EndOfFile = 26,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Percent = 37,
  Zero = 48,
  Nine = 57,
  UpperT = 84,
  Backslash = 92,
  LowerT = 116,
  OpenBrace = 123,
}
