import { attempt } from "../attempt.ts";

/** `form.submit()` sends a form without any event. https://html.spec.whatwg.org/multipage/forms.html#dom-form-submit */
export const beforeSubmitCall = (listener: (form: HTMLFormElement) => void) => {
  const { prototype } = HTMLFormElement;
  const { submit } = prototype;
  prototype.submit = function () {
    attempt(() => listener(this));
    submit.call(this);
  };
};
