import './ui/theme.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { queryClient } from './api/queries';
import { App } from './app/app';
import { listenForCommands } from './app/commands';
import { restoreDesk } from './app/desk';
import { listenForRegionKey } from './app/regions';

void restoreDesk().then(() => {
  listenForCommands();
  listenForRegionKey();
  createRoot(document.getElementById('root')!).render(
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>,
  );
});
