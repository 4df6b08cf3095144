export default function Sale() {
  return (
    <main id="sale">
      <h1>Sale</h1>
    </main>
  );
}
