import { PATABLE_SIZE } from '../../radio/registers';
import { readByteList } from './byte-list';
import { PA_SLOT, registerCount } from './draft';
import { groupBy } from './families';
import { registerIn } from './names';

/** Numbers that follow one another in an array, a struct or a row of assembler bytes. */
export interface Item {
  value: number | undefined;
  line: number;
  comment: string;
  conditions: string[];
}

export type Entry = [slot: number, value: number | undefined, line: number];

/** A label opens a comment, perhaps after an address; further on, only capitals set it apart from prose. */
function labelOf(comment: string): number | undefined {
  const words = comment.slice(0, 200).match(/\w+/g) ?? [];
  const first = words.find((word) => !/^(0x)?[\da-f]{1,4}h?$/i.test(word));
  for (const word of words) {
    const register = word === first || word === word.toUpperCase() ? registerIn(word) : undefined;
    if (register) return register.slot;
  }
  return undefined;
}

function labelled(items: Item[]): Entry[] {
  const rows = groupBy(items, ({ line }) => line);
  return [...rows].flatMap(([line, row]): Entry[] => {
    const { comment } = row[0];
    const slot = labelOf(comment);
    if (slot === undefined) return [];
    if (row.length === 1) return [[slot, row[0].value, line]];
    const slots = (comment.slice(0, 1000).match(/\w+/g) ?? []).flatMap(
      (word) => registerIn(word)?.slot ?? [],
    );
    if (slots.length === row.length) return row.map(({ value }, index) => [slots[index], value, line]);
    if (slot === PA_SLOT && row.length === PATABLE_SIZE)
      return row.map(({ value }, index) => [slot + index, value, line]);
    return row.length === 2 && row[0].value === slot ? [[slot, row[1].value, line]] : [];
  });
}

export function readItems(items: Item[]): { entries: Entry[]; note?: string } {
  const entries = labelled(items);
  const labels = registerCount(entries.map(([slot]) => slot));
  const isComputed = items.some(({ value }) => value === undefined);
  // With #if inside the list, position means nothing.
  const branches = items.some(({ conditions }) => conditions.join() !== items[0].conditions.join());
  const bare = branches ? undefined : readByteList(items.map(({ value }) => value ?? 0));
  // Position covers rows without a label, or with a mistyped one. Complete labels always win.
  if (bare && labels < items.length && (bare.note || !isComputed)) {
    const values = new Map(bare.pairs);
    const differing = entries.filter(([slot, value = 0]) => values.get(slot) !== value).length;
    const pairs = bare.pairs.map(([slot, value], index): Entry => {
      const item = items[bare.note ? index : 2 * index] ?? items[items.length - 1];
      return [slot, item.value === undefined ? undefined : value, item.line];
    });
    if (differing <= 1 || labels < items.length / 4) {
      return { entries: pairs, note: labels < pairs.length / 2 ? bare.note : undefined };
    }
  }
  const isList = labels >= 2 || (entries.length === 1 && items.length <= 2);
  return { entries: isList && entries.some(([, value]) => value !== undefined) ? entries : [] };
}
