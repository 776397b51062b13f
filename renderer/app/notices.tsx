import { useQuery } from '@tanstack/react-query';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { call, onEvent, send } from '../api/bridge';
import { queryClient } from '../api/queries';
import { Notice } from '../ui/notice';

onEvent('notices', (notices) => queryClient.setQueryData(['notices'], notices));

/** What went wrong with no action of the user's to stand beside: a stored file, or the emulator itself. */
export function Notices(): ReactNode {
  const { data = [] } = useQuery({ queryKey: ['notices'], queryFn: () => call('getNotices', {}) });
  return data.map((text) => (
    <div key={text} className="row">
      <div className="grow path">
        <Notice level="warning">{text}</Notice>
      </div>
      <button className="quiet" aria-label="Dismiss" onClick={() => send('dismissNotice', { text })}>
        <X aria-hidden />
      </button>
    </div>
  ));
}
