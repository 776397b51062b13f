import type { Handlers } from '../../core/api/contract';
import type { PacketLog } from '../log/packet-log';

type Names =
  | 'getPackets'
  | 'getPacketRows'
  | 'filterLog'
  | 'clearLog'
  | 'getRecordings'
  | 'openRecording'
  | 'importRecording'
  | 'deleteRecording'
  | 'keepRecording'
  | 'limitRecordings'
  | 'exportLog';

export function logCalls(log: PacketLog): Pick<Handlers, Names> {
  return {
    getPackets: ({ first, count }) => log.records(first, count),
    getPacketRows: ({ first, count }) => log.rows(first, count),
    filterLog: (filter) => log.setFilter(filter),
    clearLog: () => log.clear(),
    getRecordings: () => log.recordings(),
    openRecording: ({ name }) => log.reopen(name),
    importRecording: ({ name, base64 }) => log.importPiece(name, Buffer.from(base64, 'base64')),
    deleteRecording: ({ name }) => log.remove(name),
    keepRecording: ({ name, title }) => log.keep(name, title),
    limitRecordings: ({ limitBytes }) => log.setLimit(limitBytes),
    exportLog: ({ format }) => log.exportPiece(format),
  };
}
