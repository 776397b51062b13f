import { type ReactNode, useMemo, useState } from 'react';
import { CHIP_NAMES, type ChipName } from '../../core/radio/chips';
import { filledIn, type TypedValues } from '../../core/settings/import/fill-in';
import { importAmong } from '../../core/settings/import/several-files';
import { LIBRARY_CHOICES } from '../../core/settings/libraries/libraries';
import { parseQuantity, QUANTITIES } from '../../core/units/quantity';
import { Dialog } from '../ui/dialog';
import { SelectField } from '../ui/fields';
import { Findings } from '../ui/findings';
import { ErrorNotice, Notice } from '../ui/notice';
import { faultsOf, type FoundSet, pending, type Request } from './import-request';
import { SetTable } from './set-table';
import { ValueTable } from './value-table';

const AUTOMATIC = [undefined, 'Automatic'] as const;
const CHIP_OPTIONS = [AUTOMATIC, ...CHIP_NAMES.map((chip) => [chip, chip] as const)];
const LIBRARY_OPTIONS = [AUTOMATIC, ...LIBRARY_CHOICES.map((version) => [version, version] as const)];
const MAX_REFUSALS = 5;

function attempt<T>(work: () => T): { value?: T; error?: unknown } {
  try {
    return { value: work() };
  } catch (error) {
    return { error };
  }
}

function crystalOf(text: string): number | undefined {
  const typed = /^[\d.,]{1,9}$/.test(text.trim()) && parseFloat(text) < 100 ? `${text} MHz` : text;
  return typed.trim() ? parseQuantity(typed, QUANTITIES.crystal) : undefined;
}

/** Only the files that hold settings are read again. */
function readAgain(
  { found, files }: Request,
  crystal: string,
  chip?: ChipName,
  library?: string,
): FoundSet[] {
  const crystalHz = crystalOf(crystal);
  if (!crystalHz && !chip && !library) return found;
  return [...new Set(found.map(({ file }) => file))].flatMap((file) =>
    importAmong(file, files, { chip, crystalHz, library }).map((set) => ({ file, set })),
  );
}

export default function SetChooser({ request }: { request: Request }): ReactNode {
  const [chip, setChip] = useState<ChipName>();
  const [crystal, setCrystal] = useState('');
  const [library, setLibrary] = useState<string>();
  const [wanted, setWanted] = useState(0);
  const [typed, setTyped] = useState<Record<number, TypedValues>>({});
  const { value: found = [], error } = useMemo(
    () => attempt(() => readAgain(request, crystal, chip, library)),
    [request, chip, crystal, library],
  );
  const index = Math.min(wanted, found.length - 1);
  const chosen = found.at(index);
  const filling = attempt(() => chosen && filledIn(chosen.set, typed[index] ?? {}));
  const shown = filling.value ?? chosen?.set;
  const asksForLibrary = request.found.some(({ set }) =>
    set.notes.some((note) => note.includes('--library')),
  );
  return (
    <Dialog
      title={`${request.verb} ${request.title}`}
      className="import"
      actions={
        <button className="primary" disabled={!filling.value}>
          {request.verb}
        </button>
      }
      onSubmit={() => filling.value && request.onPicked(filling.value)}
      onClose={() => pending.set(null)}
    >
      <SetTable
        found={found.map((each, row) => (row === index && shown ? { ...each, set: shown } : each))}
        showsFile={request.files.length > 1}
        chosen={index}
        onChoose={setWanted}
      />
      <div className="row wrap assumptions">
        <span className="muted grow">Where the file does not say:</span>
        <SelectField label="Chip" value={chip} options={CHIP_OPTIONS} onChange={setChip} />
        <label className="field">
          Crystal
          <input
            list="usual-crystals"
            placeholder="Automatic"
            value={crystal}
            onChange={({ target }) => setCrystal(target.value)}
          />
        </label>
        <datalist id="usual-crystals">
          <option value="26 MHz" />
          <option value="27 MHz" />
        </datalist>
        {asksForLibrary && (
          <SelectField label="Library" value={library} options={LIBRARY_OPTIONS} onChange={setLibrary} />
        )}
      </div>
      {chosen && (
        <ValueTable
          {...chosen}
          files={request.files}
          typed={typed[index] ?? {}}
          onType={(values) => setTyped({ ...typed, [index]: values })}
        />
      )}
      <div className="stack notes" role="group" aria-label="Notes" tabIndex={0}>
        <ErrorNotice error={error ?? filling.error} />
        {shown && <Findings findings={faultsOf(shown)} />}
        {[...(shown?.notes ?? []), ...request.refusals.slice(0, MAX_REFUSALS)].map((note, row) => (
          <Notice key={row} level="warning">
            {note.replace(/--library (\S+)/, '$1 under Library')}
          </Notice>
        ))}
      </div>
    </Dialog>
  );
}
