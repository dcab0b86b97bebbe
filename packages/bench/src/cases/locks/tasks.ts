import type { Context, Subject } from '../../index.js';

/** What the tasks of one round share. Each calls `enter` and `leave` inside its hold. */
export class Section {
  left = 0;
  entries = 0;
  inside = 0;
  mostInside = 0;

  enter(): void {
    this.entries++;
    if (++this.inside > this.mostInside) this.mostInside = this.inside;
  }

  leave(): void {
    this.inside--;
  }
}

/**
 * Runs `params.tasks` copies of `task`, which loops while `section.left-- > 0`. The outcome is the
 * number of entries, and the most tasks that were inside at once.
 */
export function runTasks(
  { params }: Context<{ tasks: number }>,
  task: (section: Section) => Promise<void>,
): Subject {
  return {
    async run(n) {
      const section = new Section();
      section.left = n;
      await Promise.all(Array.from({ length: params.tasks }, () => task(section)));
      return [section.entries, section.mostInside];
    },
  };
}
