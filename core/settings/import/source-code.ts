import { PATABLE_SIZE, REGISTER_COUNT } from '../../radio/registers';
import { PATABLE_ADDRESSES } from './byte-list';
import { checkCount, PA_SLOT } from './draft';
import { Listing, newScope, type Scope } from './listing';
import { parseNumber, registerIn, type RegisterWord } from './names';
import { blockKind, Branches, declaredName, MAX_DEPTH } from './source-blocks';
import { type Item, readItems } from './source-lists';
import { type SourceLine, sourceLines } from './source-tokens';
import { type Constants, constantsOf, evaluate } from './source-values';
import { namedValue, numericCall } from './source-writes';
import { summaryLine } from './summary';

const PA_TABLE_NAME = /pa_?(table|tbl)/i;
const MAX_ITEMS = 20_000;
/** No list of all registers is shorter, and no pair comes near it. */
const SHORTEST_IMAGE = 34;

interface Block {
  scope: Scope;
  /** An initializer, whose inner braces only group values. */
  isData: boolean;
  caseLabel?: string;
}

/** Walks over source code without parsing any one language: it knows only names, numbers and brackets. */
class SourceReader {
  readonly listing = new Listing();
  private readonly blocks: Block[] = [{ scope: newScope(''), isData: false }];
  private readonly branches = new Branches();
  private conditions: string[] = [];
  /** The statement so far, which names the block that follows. */
  private head: string[] = [];
  private items: Item[] = [];
  private itemsAtClose = 0;

  constructor(private readonly constants: Constants) {}

  private get block(): Block {
    return this.blocks[this.blocks.length - 1];
  }

  read(line: SourceLine): void {
    const { tokens } = line;
    if (tokens[0] === '#' && tokens[1] !== 'define') return this.directive(tokens);
    if (this.branches.disabled) return;
    if (!tokens.length) return this.listing.addSummary(summaryLine(line.comment), line.number);
    const chip = tokens[0] === '#' && /^SMARTRF_RADIO_(CC\w{4,8})$/.exec(tokens[2] ?? '');
    if (chip) this.listing.addSummary({ chip: chip[1] }, line.number);
    if (tokens[0] === 'def' || tokens[0] === '#' || (tokens[1] === ':' && (tokens[2] ?? 'DB') === 'DB'))
      this.startsAnew(tokens);
    for (let at = 0; at < tokens.length;) at = this.step(line, at);
    if (tokens[0] === '#' && !this.block.isData && !tokens.includes('{'))
      this.head = tokens.length === 3 ? [tokens[2], '='] : [];
  }

  /** A Python function, a macro or an assembler label has no brace to end what came before. */
  private startsAnew(tokens: string[]): void {
    if (this.blocks.length > 1) return;
    this.flush();
    this.head = [];
    if (tokens[0] !== '#') this.block.scope = newScope(tokens[tokens[0] === 'def' ? 1 : 0] ?? '');
  }

  private directive(tokens: string[]): void {
    if (!this.branches.follow(tokens)) return;
    if (!this.block.isData) this.flush();
    this.updateConditions();
  }

  private updateConditions(): void {
    this.conditions = [...this.branches.labels, ...this.blocks.flatMap(({ caseLabel }) => caseLabel ?? [])];
  }

  private write(slot: number, value: number | undefined, line: number, pattern = '*'): void {
    this.listing.addWrite({
      slot,
      value,
      line,
      pattern,
      scope: this.block.scope,
      conditions: this.conditions,
    });
  }

  /** Takes what starts at `at`, and returns where to go on. */
  private step(line: SourceLine, at: number): number {
    const { tokens, number, comment } = line;
    const token = tokens[at];
    if (PA_TABLE_NAME.test(token)) this.block.scope.tables.add(token);
    const register = registerIn(token);
    const next = register ? this.namedWrite(register, line, at) : this.addressedWrite(line, at);
    if (next) return next;

    const startsItem = at === 0 || /^([,{[]|DB)$/.test(tokens[at - 1]);
    const isBareRow =
      this.blocks.length === 1 && (tokens.slice(0, 4).includes('DB') || parseNumber(tokens[0]) !== undefined);
    if (startsItem && (this.block.isData || isBareRow) && /^[\w$%(]/.test(token) && token !== 'DB') {
      const { value, end } = evaluate(tokens, at, this.constants);
      if (this.items.length < MAX_ITEMS && (value !== undefined || this.block.isData))
        this.items.push({ value, line: number, comment, conditions: this.conditions });
      if (value !== undefined) return end;
    }
    const assigns = this.head.at(-1) === '=' || (this.head.at(-1) === '(' && this.head.includes('='));
    const opensTuple = token === '(' && this.head.at(-1) === '=' && at === tokens.length - 1;
    if (token === '{' || (token === '[' && (assigns || this.block.isData)) || opensTuple) this.open();
    else if (token === '}' || (token === ']' && this.block.isData)) this.close();
    else if (this.block.isData && this.blocks.length === 2 && at === 0 && token === ')') this.close();
    else if (token === ';') this.head = [];
    else if (token === 'case' || (token === 'default' && tokens[at + 1] === ':')) {
      this.block.caseLabel = `case ${token === 'case' ? tokens[at + 1]?.slice(0, 80) : token}`;
      this.updateConditions();
    } else if (this.head.push(token) > 40) this.head.shift();
    return at + 1;
  }

  /** Writes to PATABLE fill entry after entry only while nothing comes between them. */
  private nextPaSlot(line: number): number {
    const last = this.listing.writes.at(-1);
    const follows = last && last.slot >= PA_SLOT && line - last.line <= 1;
    return PA_SLOT + (follows ? (last.slot - PA_SLOT + 1) % PATABLE_SIZE : 0);
  }

  private namedWrite(register: RegisterWord, { tokens, number }: SourceLine, at: number): number | undefined {
    const found = namedValue(tokens, at, register, this.constants);
    if (!found) return undefined;
    const { value, end, isPair } = found;
    if (!register.wholeTable) this.write(register.slot, value, number, register.pattern);
    else if (isPair) this.write(this.nextPaSlot(number), value, number);
    else
      this.listing.addPaTable({
        name: tokens[at],
        bytes: [value ?? 0],
        line: number,
        conditions: this.conditions,
      });
    return end;
  }

  private addressedWrite({ tokens, number }: SourceLine, at: number): number | undefined {
    const found = numericCall(tokens, at, this.constants);
    if (!found) return undefined;
    const { address, value, end } = found;
    // Programs that drive a display or set pins make such calls too, so the function names the list.
    if (address < REGISTER_COUNT) this.write(address, value, number, `${tokens[at].slice(0, 80)}()`);
    else if (PATABLE_ADDRESSES.includes(address)) this.write(this.nextPaSlot(number), value, number);
    return end;
  }

  private open(): void {
    const { head, block } = this;
    const kind = block.isData ? 'row' : blockKind(head, this.blocks.length === 1);
    if (kind !== 'row') this.flush();
    const scope = kind === 'row' || kind === 'inner' ? block.scope : newScope(declaredName(head, kind));
    checkCount(
      this.blocks.push({ scope, isData: kind === 'data' || kind === 'row' }),
      MAX_DEPTH,
      'nested blocks',
    );
    this.head = [];
  }

  private close(): void {
    const parent = this.blocks.at(-2);
    if (!parent) return;
    const { isData, scope, caseLabel } = this.block;
    const isRow = isData && scope === parent.scope;
    if (!isRow || this.items.length - this.itemsAtClose >= SHORTEST_IMAGE) this.flush();
    this.blocks.pop();
    if (caseLabel) this.updateConditions();
    this.itemsAtClose = this.items.length;
    this.head = [];
  }

  flush(): void {
    const { items } = this;
    if (!items.length) return;
    [this.items, this.itemsAtClose] = [[], 0];
    const { scope } = this.block;
    if (PA_TABLE_NAME.test(scope.name)) {
      const bytes = items.map(({ value }) => value ?? Infinity);
      if (bytes.some((byte) => byte > 0xff)) return;
      return this.listing.addPaTable({
        name: scope.name,
        bytes,
        line: items[0].line,
        conditions: this.conditions,
      });
    }
    const { entries, note } = readItems(items);
    if (note) scope.notes[0] = note;
    const conditions = new Map(items.map((item) => [item.line, item.conditions]));
    for (const [slot, value, line] of entries) {
      this.listing.addWrite({
        slot,
        value,
        line,
        scope,
        pattern: '*',
        conditions: conditions.get(line) ?? [],
      });
    }
  }
}

export function readSourceCode(text: string): Listing {
  const lines = sourceLines(text);
  const reader = new SourceReader(constantsOf(lines));
  for (const line of lines) reader.read(line);
  reader.flush();
  return reader.listing;
}
