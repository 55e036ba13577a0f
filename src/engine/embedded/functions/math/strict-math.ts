// Java's StrictMath fixes every bit of its answers, and JavaScript's Math does not: in Node 20, 10 ** -4 is not 0.0001.

const view = new DataView(new ArrayBuffer(8));

/** JavaScript makes a special case of 1; Java's answer is one bit higher. */
export const exp = (x: number): number => (x === 1 ? Math.E + 2 ** -51 : Math.exp(x));

export const cosh = (x: number): number => (Math.abs(x) === 1 ? 0.5 * exp(1) + 0.5 / exp(1) : Math.cosh(x));

/** The number with the low half of its bits cleared, so that products of such numbers are exact. */
function upperHalf(x: number): number {
  view.setFloat64(0, x);
  view.setUint32(4, 0);
  return view.getFloat64(0);
}

/** Sums the squares in parts, as Java does. JavaScript's own misses even some whole answers. */
export function hypot(x: number, y: number): number {
  const [large, small] = [Math.max(Math.abs(x), Math.abs(y)), Math.min(Math.abs(x), Math.abs(y))];
  if (!(large < 1e150 && small > 1e-150)) return Math.hypot(x, y);
  const gap = large - small;
  const head = upperHalf(large);
  if (gap > small) return Math.sqrt(head * head + (small * small + (large - head) * (large + head)));
  const smallHead = upperHalf(small);
  return Math.sqrt(2 * head * smallHead + (gap * gap + (2 * head * (small - smallHead) + 2 * (large - head) * small)));
}

function highWord(x: number): number {
  view.setFloat64(0, x);
  return view.getUint32(0);
}

function fromHighWord(word: number): number {
  view.setUint32(0, word);
  view.setUint32(4, 0);
  return view.getFloat64(0);
}

const polynomial = (coefficients: readonly number[], x: number): number =>
  coefficients.reduceRight((sum, coefficient) => coefficient + x * sum);

const LOG_SERIES = [
  0.5999999999999946, 0.4285714285785502, 0.33333332981837743, 0.272728123808534, 0.23066074577556175,
  0.20697501780033842,
];
const EXP_SERIES = [
  0.16666666666666602, -0.0027777777777015593, 6.613756321437934e-5, -1.6533902205465252e-6, 4.1381367970572385e-8,
];

/** A number held as a short head and a small remainder, for more than a double's precision. */
type Split = readonly [head: number, tail: number];

const LN2: Split = [0.6931471824645996, -1.904654299957768e-9];
const LOG2_OF_THREE_HALVES: Split = [0.5849624872207642, 1.350039202129749e-8];
/** 2 / (3 ln 2), whole and then split. */
const SERIES_SCALE = 0.9617966939259756;
const SERIES_SCALE_SPLIT: Split = [0.9617967009544373, -7.028461650952758e-9];

function splitSum(a: number, b: number): Split {
  const head = upperHalf(a + b);
  return [head, b - (head - a)];
}

/** By the series in s = (m - c) / (m + c), where m is the mantissa and c is 1 or 1.5, whichever is nearer. */
function log2(x: number): Split {
  const fraction = highWord(x) & 0xfffff;
  const exponent = (highWord(x) >>> 20) - 1023 + (fraction >= 0xbb67a ? 1 : 0);
  const centre = fraction > 0x3988e && fraction < 0xbb67a ? 1.5 : 1;
  const mantissa = x / fromHighWord((exponent + 1023) << 20);
  const [difference, inverse] = [mantissa - centre, 1 / (mantissa + centre)];
  const s = difference * inverse;
  const sHead = upperHalf(s);
  const sumHead = fromHighWord(((highWord(mantissa) >> 1) | 0x20000000) + (centre === 1 ? 0x80000 : 0xc0000));
  const sTail = inverse * (difference - sHead * sumHead - sHead * (mantissa - (sumHead - centre)));
  const square = s * s;
  const higherTerms = square * square * polynomial(LOG_SERIES, square) + sTail * (sHead + s);
  const factorHead = upperHalf(3 + sHead * sHead + higherTerms);
  const factorTail = higherTerms - (factorHead - 3 - sHead * sHead);
  const [seriesHead, seriesTail] = splitSum(sHead * factorHead, sTail * factorHead + factorTail * s);
  const [centreHead, centreTail] = centre === 1 ? [0, 0] : LOG2_OF_THREE_HALVES;
  const scaledHead = SERIES_SCALE_SPLIT[0] * seriesHead;
  const scaledTail = SERIES_SCALE_SPLIT[1] * seriesHead + seriesTail * SERIES_SCALE + centreTail;
  const head = upperHalf(scaledHead + scaledTail + centreHead + exponent);
  return [head, scaledTail - (head - exponent - centreHead - scaledHead)];
}

function exp2(head: number, tail: number): number {
  const size = upperHalf(Math.abs(head + tail));
  const whole = size > 0.5 ? Math.sign(head + tail) * Math.round(size) : 0;
  const part = upperHalf(tail + (head - whole));
  const [major, minor] = [part * LN2[0], (tail - (part - (head - whole))) * Math.LN2 + part * LN2[1]];
  const z = major + minor;
  const lost = minor - (z - major);
  const series = z - z * z * polynomial(EXP_SERIES, z * z);
  return (1 - ((z * series) / (series - 2) - (lost + z * lost) - z)) * fromHighWord((whole + 1023) << 20);
}

const isOrdinary = (size: number): boolean => size > 1e-300 && size < 1e300;

export function pow(x: number, y: number): number {
  if (y === 2) return x * x;
  if (y === 1 || y === -1) return y === 1 ? x : 1 / x;
  if (y === 0.5 && x > 0) return Math.sqrt(x);
  const rough = x ** y;
  if (!isOrdinary(Math.abs(x)) || !isOrdinary(Math.abs(rough)) || Math.abs(y) > 2 ** 31) return rough;
  const [head, tail] = log2(Math.abs(x));
  const yHead = upperHalf(y);
  return Math.sign(rough) * exp2(yHead * head, (y - yHead) * head + y * tail);
}
