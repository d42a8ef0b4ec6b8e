/** The plus and minus buttons. The widget reads the form, and adds it up, by itself. */
export function setUpCart(): void {
  for (const count of document.querySelectorAll<HTMLInputElement>('#cart .stepper input')) {
    for (const button of count.parentElement?.querySelectorAll('button') ?? []) {
      button.addEventListener('click', () => {
        count.stepUp(Number(button.dataset.step));
        count.dispatchEvent(new Event('input', { bubbles: true }));
      });
    }
  }
}
