import { useQuery } from '@tanstack/react-query';
import { type ReactNode } from 'react';
import { call, connected, onEvent, send } from '../api/bridge';
import { queryClient, useBoards } from '../api/queries';
import { openError } from '../files/import-request';
import { RestoreOffers } from '../firmware/restore-offer';
import { history } from '../settings/editor';
import { useStore } from '../store';
import { Dismissible, ErrorNotice, Notice } from '../ui/notice';

// Whoever goes on editing has done with a file that would not open.
history.subscribe(() => openError.set(null));
onEvent('notices', (notices) => queryClient.setQueryData(['notices'], notices));

/** What has no control to stand beside: a lost server, a dropped or stored file, the emulator itself. */
export function Banners(): ReactNode {
  const error = useStore(openError);
  const { data: notices } = useQuery({ queryKey: ['notices'], queryFn: () => call('getNotices', {}) });
  const problems = useBoards().filter(({ problem, builtIn }) => problem && !builtIn);
  return (
    <div className="banners">
      {!useStore(connected) && (
        <Notice level="error">
          The server has gone. Save your settings, run “rf04 serve” again, and open the new address.
        </Notice>
      )}
      {Boolean(error) && (
        <Dismissible onDismiss={() => openError.set(null)}>
          <ErrorNotice error={error} />
        </Dismissible>
      )}
      {notices?.map((text) => (
        <Dismissible key={text} onDismiss={() => send('dismissNotice', { text })}>
          <Notice level="warning">{text}</Notice>
        </Dismissible>
      ))}
      {problems.map(({ id, problem }) => (
        <Notice key={id} level="error">
          Board {id}: {problem}
        </Notice>
      ))}
      <RestoreOffers />
    </div>
  );
}
