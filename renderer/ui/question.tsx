import type { ReactNode } from 'react';
import { Store, useStore } from '../store';
import { Dialog } from './dialog';

interface Question {
  title: string;
  text: string;
  /** What the button that agrees says. */
  verb: string;
  onAgreed(): void;
}

const asked = new Store<Question | null>(null);

export const ask = (question: Question): void => asked.set(question);

export function QuestionDialog(): ReactNode {
  const question = useStore(asked);
  return (
    question && (
      <Dialog
        title={question.title}
        className="narrow"
        actions={<button className="primary">{question.verb}</button>}
        onSubmit={() => question.onAgreed()}
        onClose={() => asked.set(null)}
      >
        <p>{question.text}</p>
      </Dialog>
    )
  );
}
