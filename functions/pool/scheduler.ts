// Hands tasks to workers, which it starts when needed and replaces when they crash or are cancelled.
import { CANCELLED, type PoolWorker, type Reply, type SpawnWorker, type Task } from "./messages";

interface Ticket {
  readonly task: Required<Task>;
  readonly signal: AbortSignal;
  readonly resolve: (reply: Reply) => void;
}

interface Slot {
  worker?: PoolWorker;
  ticket?: Ticket;
  lastJob?: Task["job"];
}

/** A short task is allowed to end by itself: that is cheaper than starting and warming up another worker. */
const CANCEL_GRACE_MS = 100;
const CANCELLED_REPLY: Reply = { kind: "broken", outcome: CANCELLED };

const isPart = (ticket: Ticket | undefined): boolean => ticket?.task.step.kind === "part";

export class Scheduler {
  private readonly slots = new Set<Slot>();
  private readonly calls = new Set<Ticket>();
  private readonly parts = new Set<Ticket>();

  constructor(
    private readonly spawn: SpawnWorker,
    private readonly size: number,
  ) {}

  /** Never rejects. After aborting `signal`, call `cancel` with it. */
  perform(task: Required<Task>, signal: AbortSignal): Promise<Reply> {
    return new Promise((resolve) => {
      const ticket = { task, signal, resolve };
      (isPart(ticket) ? this.parts : this.calls).add(ticket);
      this.dispatch();
    });
  }

  /** Ends the workers that are still busy for this signal after a short grace. Its waiting tasks never start. */
  cancel(signal: AbortSignal): void {
    for (const slot of this.slots) {
      const { ticket } = slot;
      if (ticket?.signal !== signal) continue;
      setTimeout(() => slot.ticket === ticket && this.finish(slot, CANCELLED_REPLY), CANCEL_GRACE_MS);
    }
  }

  /** Ends every worker, and cancels every task. */
  close(): void {
    for (const queue of [this.calls, this.parts]) {
      for (const ticket of queue) ticket.resolve(CANCELLED_REPLY);
      queue.clear();
    }
    for (const slot of this.slots) this.finish(slot, CANCELLED_REPLY);
  }

  private dispatch(): void {
    for (const queue of [this.calls, this.parts]) {
      for (const ticket of queue) {
        if (!ticket.signal.aborted && !this.hasRoomFor(ticket)) break;
        queue.delete(ticket);
        if (ticket.signal.aborted) ticket.resolve(CANCELLED_REPLY);
        else this.start(ticket);
      }
    }
  }

  /** When parts keep every worker busy, one more is allowed, so that single cells keep answering. */
  private hasRoomFor(ticket: Ticket): boolean {
    const running = [...this.slots].flatMap((slot) => slot.ticket ?? []);
    return running.length < this.size || (!isPart(ticket) && running.every(isPart));
  }

  private start(ticket: Ticket): void {
    const slot: Slot = [...this.slots].find((known) => !known.ticket) ?? {};
    slot.ticket = ticket;
    this.slots.add(slot);
    const onCrash = (reason: string): void => {
      const message = `The worker that ran this calculation stopped (${reason}). Calculate it again.`;
      this.finish(slot, { kind: "broken", outcome: { error: "#VALUE!", message } });
    };
    try {
      slot.worker ??= this.spawn({ onReply: (reply) => this.finish(slot, reply), onCrash });
      const { job, step } = ticket.task;
      slot.worker.post(job === slot.lastJob ? { step } : { job, step });
      slot.lastJob = job;
    } catch (error) {
      // Later, so that a long queue of failures is a loop and not a recursion.
      void Promise.resolve().then(() => onCrash(String(error)));
    }
  }

  private finish(slot: Slot, reply: Reply): void {
    if (!this.slots.has(slot)) return;
    slot.ticket?.resolve(reply);
    slot.ticket = undefined;
    if (reply.kind === "broken") {
      this.slots.delete(slot);
      slot.worker?.end();
    }
    this.dispatch();
  }
}
