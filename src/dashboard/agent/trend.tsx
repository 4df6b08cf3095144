export function Trend({ values = [] }: { values?: number[] }) {
  const most = Math.max(1, ...values);
  return (
    <svg
      class="trend"
      viewBox={`0 0 ${values.length * 7} 30`}
      role="img"
      aria-label={`Visitors on each of the last ${values.length} days: ${values.join(", ")}`}
    >
      {values.map((value, index) => {
        const height = 1 + (29 * value) / most;
        return <rect key={index} x={index * 7} y={30 - height} width="5" height={height} rx="1" />;
      })}
    </svg>
  );
}
