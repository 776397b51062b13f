import { QueryClient, useMutation, type UseMutationResult, useQuery } from '@tanstack/react-query';
import type { CallName, Events, Input, Output } from '../../core/api/contract';
import type { AppState, BoardState } from '../../core/api/state';
import { call, connected, onEvent } from './bridge';

// Main is on this computer, so whether the network is up does not matter. Events keep the data fresh.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { networkMode: 'always', staleTime: Infinity, retry: false },
    mutations: { networkMode: 'always' },
  },
});

onEvent('state', (state) => queryClient.setQueryData(['state'], state));
// For the start-up benchmark.
const stopWatching = queryClient.getQueryCache().subscribe(() => {
  if (!queryClient.getQueryData<AppState>(['state'])?.boards.every(({ firmware, task }) => firmware && !task))
    return;
  performance.mark('boards ready');
  stopWatching();
});
onEvent('panels', (panels) => queryClient.setQueryData(['panels'], panels));
// Events may have been missed while the stream was down.
connected.subscribe(() => connected.value && void queryClient.invalidateQueries());

const NO_BOARDS: BoardState[] = [];

export function useAppState<T>(select: (state: AppState) => T): T | undefined {
  return useQuery({ queryKey: ['state'], queryFn: () => call('getState', {}), select }).data;
}

export const stateNow = (): AppState | undefined => queryClient.getQueryData<AppState>(['state']);

export function useBoards(): BoardState[] {
  return useAppState((state) => state.boards) ?? NO_BOARDS;
}

const PANELS = { queryKey: ['panels'], queryFn: () => call('getPanels', {}) };

export function usePanels(): Events['panels'] {
  return useQuery(PANELS).data ?? {};
}

export function useSwitchedOff(board: string): boolean {
  return useQuery({ ...PANELS, select: (panels) => panels[board]?.powered }).data === false;
}

export function useCall<Name extends CallName>(
  name: Name,
  onSuccess?: (output: Output<Name>, input: Input<Name>) => void,
): UseMutationResult<Output<Name>, Error, Input<Name>> {
  return useMutation({ mutationFn: (input: Input<Name>) => call(name, input), onSuccess });
}
