import { Gate } from '../model/circuit.js';
import { tritText } from '../model/trit.js';
import { markup, printable, shortened } from './printable.js';
import type { Part } from './scene.js';

/** Sizes around a symbol's centre, in pixels. */
export interface Outline {
  /** Of the box that holds the symbol with its texts. */
  readonly width: number;
  readonly height: number;
  /** Half the width and half the height of the symbol itself. */
  readonly reach: number;
  readonly rise: number;
}

export const PIN_PITCH = 12;
const CHARACTER = 7.3;
const SMALL_CHARACTER = 6.1;
const LINE = 12;
const BUBBLE = 4;

const fitted = (text: string): string => shortened(printable(text), 18);

/** The lines below a symbol. */
const notesOf = ({ shape, label, caption, culprit }: Part): string[] =>
  [culprit ? 'not masked' : '', typeof shape === 'object' ? label : '', caption ?? '']
    .filter(Boolean)
    .map(fitted);

export function outlineOf(part: Part): Outline {
  const { shape, feeders } = part;
  const notes = notesOf(part);
  const isGate = typeof shape === 'object';
  const small = isGate && (shape.gate === Gate.Not || shape.gate === Gate.Buffer);
  const reach = isGate
    ? small
      ? 13
      : 20
    : (fitted(part.label).length * CHARACTER) / 2 + (shape === 'register' ? 14 : 9);
  const rise =
    isGate && !small ? Math.max(16, (feeders.length * PIN_PITCH) / 2 + 2) : shape === 'register' ? 16 : 11;
  return {
    width: Math.max(2 * reach + 36, ...notes.map((note) => note.length * SMALL_CHARACTER)),
    height: 2 * (rise + notes.length * LINE + (part.culprit ? 4 : 0)),
    reach,
    rise,
  };
}

/** The distinctive shapes of IEEE 91, about the origin. An ideal gate is a box. */
function gateSvg(kind: number, { reach: x, rise: y }: Outline): string {
  const inverts = kind === Gate.Not || kind === Gate.Nand || kind === Gate.Nor || kind === Gate.Xnor;
  const tip = inverts ? x - 2 * BUBBLE : x;
  const bubble = inverts ? `<circle class="body" cx="${x - BUBBLE}" r="${BUBBLE}"/>` : '';
  const body = (path: string): string => `<path class="body" d="${path}Z"/>${bubble}`;
  const shield = (back: number): string =>
    body(
      `M${back} ${-y}Q${tip - 12} ${-y} ${tip} 0Q${tip - 12} ${y} ${back} ${y}Q${back + 12} 0 ${back} ${-y}`,
    );
  switch (kind) {
    case Gate.Buffer:
    case Gate.Not:
      return body(`M${-x} ${-y}L${tip} 0L${-x} ${y}`);
    case Gate.And:
    case Gate.Nand:
      return body(`M${-x} ${-y}H${tip - 16}A16 ${y} 0 0 1 ${tip - 16} ${y}H${-x}`);
    case Gate.Or:
    case Gate.Nor:
      return shield(-x);
    case Gate.Xor:
    case Gate.Xnor:
      return `${shield(5 - x)}<path class="stroke" d="M${-x} ${-y}Q${12 - x} 0 ${-x} ${y}"/>`;
    default:
      return `${body(`M${-x} ${-y}H${x}V${y}H${-x}`)}<text class="note" y="3">ideal</text>`;
  }
}

function boxSvg({ shape, label }: Part, { reach: x, rise: y }: Outline): string {
  const corner = shape === 'register' ? 1 : shape === 'port' ? y : 4;
  const clock = shape === 'register' ? `<path class="stroke" d="M${-x} ${y - 11}l7 4l-7 4"/>` : '';
  return (
    `<rect class="body" x="${-x}" y="${-y}" width="${2 * x}" height="${2 * y}" rx="${corner}"/>${clock}` +
    `<text y="4">${markup(fitted(label))}</text>`
  );
}

/** A part with its texts, centred on (x, y). `drives` tells whether a wire leaves it, to bear its value. */
export function symbolSvg(part: Part, outline: Outline, x: number, y: number, drives: boolean): string {
  const { shape, value, culprit } = part;
  const classes = [
    'part',
    typeof shape === 'object' ? 'gate' : shape,
    part.onPath && 'path',
    culprit && 'culprit',
  ];
  const notes = notesOf(part).map(
    (note, i) =>
      `<text class="${culprit && i === 0 ? 'blame' : 'note'}" y="${outline.rise + (i + 1) * LINE}">${markup(note)}</text>`,
  );
  const digit = value === undefined || !drives ? '' : tritText(value);
  return [
    `<g class="${classes.filter(Boolean).join(' ')}" transform="translate(${x} ${y})">`,
    `<title>${markup(part.tooltip)}</title>`,
    typeof shape === 'object' ? gateSvg(shape.gate, outline) : boxSvg(part, outline),
    ...notes,
    digit && `<text class="value v${digit}" x="${outline.reach + 9}" y="-5">${digit}</text>`,
    '</g>',
  ].join('');
}
