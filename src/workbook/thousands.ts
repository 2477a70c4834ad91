/** "1,234.50". Unlike `toLocaleString` it loads no locale data, which is slow to start. */
export function withThousands(value: number, decimals = 0): string {
  const [whole, ...fraction] = value.toFixed(decimals).split(".");
  return [whole.replace(/\B(?=(\d{3})+$)/g, ","), ...fraction].join(".");
}
