// An audio worklet has no timers, no TextDecoder and no structuredClone, and may not block.
import { SharedMap } from '@syncraft/maps';
import { SharedChannel } from '@syncraft/queues';

/** Takes each value from a channel, passes it through a map, and sends it back. */
function echo(handles) {
  const [requests, replies] = [handles.requests, handles.replies].map((handle) =>
    SharedChannel.from(handle),
  );
  const map = SharedMap.from(handles.map);
  while (requests.size > 0) {
    map.set('last', requests.tryReceive());
    replies.trySend(map.get('last'));
  }
}

registerProcessor(
  'echo',
  class extends AudioWorkletProcessor {
    constructor({ processorOptions }) {
      super();
      this.routes = processorOptions;
    }

    process() {
      try {
        for (const handles of this.routes) echo(handles);
        this.port.postMessage({});
      } catch (error) {
        this.port.postMessage({ error: `${error}\n${error.stack}` });
      }
      return false;
    }
  },
);
