import './dialogs.css';
import { lazy, type ReactNode, Suspense } from 'react';
import { useStore } from '../store';
import { pending } from './import-request';

const SetChooser = lazy(() => import('./set-chooser'));

export function ImportDialog(): ReactNode {
  const request = useStore(pending);
  return (
    request && (
      <Suspense>
        <SetChooser key={request.id} request={request} />
      </Suspense>
    )
  );
}
