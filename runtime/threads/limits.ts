/** What every thread is started with, in MB. */
export const THREAD_LIMITS = {
  /** The clique search recurses once for each vertex that it fixes. */
  stackSizeMb: 64,
  /** V8 grows and shrinks this part of the heap with the pace of the work, by 30 MB a thread if it is left to itself. */
  maxYoungGenerationSizeMb: 12,
  /** Otherwise each thread reserves half a gigabyte of addresses for compiled code. */
  codeRangeSizeMb: 32,
};
