export default function Plans() {
  return (
    <main id="plans">
      <h1>Plans</h1>
    </main>
  );
}
