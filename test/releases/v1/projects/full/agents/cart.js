export default ({ element, md, cleanup }) => {
  element.textContent = md.word;
  cleanup(() => {
    element.textContent = "Cleaned up";
  });
};
