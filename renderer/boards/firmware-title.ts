import { FIRMWARE_LABELS, type FirmwareIdentity } from '../../core/board';
import { exampleWithId } from '../../core/examples';

/** An example's own name, or else the kind of firmware. */
export function firmwareTitle({ id, kind }: FirmwareIdentity): string {
  return exampleWithId(id)?.title ?? FIRMWARE_LABELS[kind];
}
