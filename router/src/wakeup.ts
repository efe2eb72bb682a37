/** Lets a loop sleep until something has changed. Only one caller may wait at a time. */
export class Wakeup {
  #resolve: (() => void) | undefined;

  wait(longestMs = 1000): Promise<void> {
    return new Promise(resolve => {
      const timer = setTimeout(() => this.wake(), longestMs);
      this.#resolve = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  wake(): void {
    this.#resolve?.();
    this.#resolve = undefined;
  }
}
