/** The numbers of ../../parameters.ts that the assembly reads. They are explained there. */
@unmanaged
export class Tuning {
  public cachedMatrixWords: i32 = 0;
  public leastRowsToTranspose: i32 = 0;
  public firstColdAnchor: i32 = 0;
  public leastClassesToRecolour: i32 = 0;
  public neighboursPerTest: i32 = 0;
  public worthwhileWeight: f32 = 0;
  public tabuTenure: i32 = 0;
  public tabuPatience: i32 = 0;
  public tabuPatiencePerMember: i32 = 0;
  public tabuSeedsPerKick: i32 = 0;
  public raisedAtOnce: i32 = 0;
  public scannedRemovals: i32 = 0;
  public ascentStride: f32 = 0;
  public ascentIdleLimit: i32 = 0;
  public sieveVariables: i32 = 0;
  public tableauColumns: i32 = 0;
  public tableauSpareLines: i32 = 0;
  public tableauLinesAdded: i32 = 0;
  public tableauHotRows: i32 = 0;
  public tableauStale: f64 = 0;
  public tableauCopyWords: i32 = 0;
  public zeroHalfViolation: f32 = 0;
  public zeroHalfWhole: f32 = 0;
  public zeroHalfMostWaste: f32 = 0;
  public zeroHalfLengthWaste: f32 = 0;
  public zeroHalfWorthTrying: f32 = 0;
  public zeroHalfSumsTried: i32 = 0;
  public zeroHalfBases: i32 = 0;
  public zeroHalfLeastNear: i32 = 0;
  public zeroHalfShortRow: i32 = 0;
}
