/** The sum of products of two runs of samples. */
export function dot(a: Float32Array, aFrom: number, b: Float32Array, bFrom: number, length: number): number {
  let sum = 0;
  for (let n = 0; n < length; n++) sum += a[aFrom + n] * b[bFrom + n];
  return sum;
}
