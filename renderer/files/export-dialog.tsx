import { type ReactNode, useMemo, useRef, useState } from 'react';
import {
  EXPORT_FORMATS,
  exportFileName,
  exportSettings,
  FORMAT_IDS,
  type FormatId,
} from '../../core/settings/export/export';
import { PLACEHOLDERS, type Template } from '../../core/settings/export/template';
import { useEdit } from '../settings/editor';
import { Store, useStore } from '../store';
import { saveFile } from '../ui/file-dialogs';
import { ErrorNotice, Notice } from '../ui/notice';
import { Dialog } from './dialog';

/** The format and the template outlast the dialog, since people export the same way again and again. */
const choices = new Store<{ open: boolean; format: FormatId; template: Template }>({
  open: false,
  format: 'defines',
  template: {
    header: '// @CHIPID@',
    line: 'writeRegister(@RN@,@<<@ 0x@VH@); // @Rd@',
    footer: 'const unsigned char paTable[] = {@PATABLE@};',
  },
});

const TEMPLATE_PARTS = [
  ['header', 'Header'],
  ['line', 'Each register'],
  ['footer', 'Footer'],
] as const;

export function showExport(): void {
  choices.patch({ open: true });
}

function TemplateEditor({ template }: { template: Template }): ReactNode {
  return (
    <div className="stack">
      {TEMPLATE_PARTS.map(([part, label]) => (
        <div key={part} className="field">
          <label htmlFor={`template-${part}`}>{label}</label>
          <textarea
            id={`template-${part}`}
            className="mono"
            rows={2}
            spellCheck={false}
            value={template[part]}
            onChange={({ target }) => choices.patch({ template: { ...template, [part]: target.value } })}
          />
        </div>
      ))}
      <p className="muted mono">{PLACEHOLDERS.join(' ')}</p>
    </div>
  );
}

function ExportForm(): ReactNode {
  const { format, template } = useStore(choices);
  const { name, config } = useEdit();
  const preview = useRef<HTMLTextAreaElement>(null);
  const [copied, setCopied] = useState<string | null>(null);
  const { text, notes, error } = useMemo(() => {
    try {
      return { ...exportSettings({ name, config }, format, template), error: null };
    } catch (error) {
      return { text: '', notes: [], error };
    }
  }, [name, config, format, template]);
  // navigator.clipboard needs a permission, and the window is granted none.
  const copy = (button: HTMLElement): void => {
    preview.current!.select();
    if (!document.execCommand('copy')) return;
    setCopied(text);
    preview.current!.setSelectionRange(0, 0);
    button.focus();
  };
  return (
    <Dialog
      title="Export settings"
      className="export"
      actions={
        <>
          <button type="button" disabled={!text} onClick={({ currentTarget }) => copy(currentTarget)}>
            {copied === text ? 'Copied' : 'Copy'}
          </button>
          <button className="primary" disabled={!text}>
            Save…
          </button>
        </>
      }
      onSubmit={() => saveFile(exportFileName(name, format), text)}
      onClose={() => choices.patch({ open: false })}
    >
      <div className="panes">
        <div role="radiogroup" aria-label="Format">
          {FORMAT_IDS.map((id) => (
            <label key={id} className={id === format ? 'row chosen' : 'row'}>
              <input
                type="radio"
                name="format"
                checked={id === format}
                onChange={() => choices.patch({ format: id })}
              />
              <span className="grow">{EXPORT_FORMATS[id].label}</span>
              <span className="muted mono">.{EXPORT_FORMATS[id].extension}</span>
            </label>
          ))}
        </div>
        <div className="stack">
          {format === 'template' && <TemplateEditor template={template} />}
          <textarea
            ref={preview}
            className="mono grow"
            aria-label="Preview"
            readOnly
            wrap="off"
            value={text}
          />
          <ErrorNotice error={error} />
          {notes.map((note) => (
            <Notice key={note} level="warning">
              {note}
            </Notice>
          ))}
        </div>
      </div>
    </Dialog>
  );
}

export function ExportDialog(): ReactNode {
  return useStore(choices).open && <ExportForm />;
}
