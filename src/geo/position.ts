/** WGS 84 degrees, south and west negative. */
export interface Position {
  lat: number;
  lon: number;
}
