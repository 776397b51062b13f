import type { ReactNode } from 'react';
import type { Problem } from '../../core/findings/rule';
import { problemsOf } from '../settings/derived';
import { useEdit } from '../settings/editor';
import { FixButton } from '../settings/problems';
import { Notice } from '../ui/notice';

/** The field that sets each register or bit field, where that has another name. */
const PLACES: [RegExp, string][] = [
  [/^(FREQ[012[]|FREQOFF|FSCTRL0|TEST0|FSCAL|VCO_)/, 'frequency'],
  [/^CHANNR$|^CHAN$/, 'channel'],
  [/^PATABLE|^PA_POWER/, 'power'],
  [/^DRATE|^MDMCFG3/, 'rate'],
  [/^DEVIAT/, 'deviation'],
  [/^CHANBW|^MDMCFG4|^FREQ_IF|^FOC_/, 'filter'],
  [/^AGC|^MAX_|^MAGN_|^MOD_FORMAT/, 'modulation'],
  [/^SYNC[01[]/, 'sync'],
  [/^PKTLEN/, 'PACKET_LENGTH'],
  [/^ADDR$/, 'DEVICE_ADDR'],
  [/^PQT/, 'NUM_PREAMBLE'],
];

/** A finding names the field that is most to blame first. */
function placeOf({ fields: [name = 'none'] }: { fields: string[] }): string {
  return PLACES.find(([pattern]) => pattern.test(name))?.[1] ?? name;
}

const firstSentence = ({ message }: Problem): string => message.split(/(?<=[.:])\s/)[0].replace(/:$/, '.');

/** The errors and warnings that a field causes, in short. The result beside the fields has them in full. */
export function FieldFindings({ at }: { at: string }): ReactNode {
  const problems = problemsOf(useEdit().config);
  return problems.map(
    (problem) =>
      problem.severity !== 'note' &&
      placeOf(problem) === at && (
        <div key={problem.message} className="field-finding">
          <Notice level={problem.severity} role="status">
            <p>{firstSentence(problem)}</p>
            <FixButton fix={problem.fix} />
          </Notice>
        </div>
      ),
  );
}
