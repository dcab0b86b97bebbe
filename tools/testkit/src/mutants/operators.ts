// The kinds of fault. Each looks at one node of the syntax tree, and says how to plant a fault there.
import type { AnyNode, CallExpression } from 'acorn';

/** The name under which instrumented code imports switch.ts. */
export const SWITCH = '$mutants';

/** Text to put before and after a node. */
export type Wrap = [node: AnyNode, before: string, after: string];

export interface Place {
  node: AnyNode;
  /** From the program down to the node's parent. */
  ancestors: AnyNode[];
  /** The method or top-level function that the node is in. */
  functionName: string;
  textOf(node: AnyNode): string;
  /** Nodes with the same text earlier in the same function, with their ancestors. */
  repeats(): Pick<Place, 'node' | 'ancestors'>[];
}

/** Gives the edits that let mutant `id` be switched on here, or nothing if the fault does not apply. */
type Operator = (place: Place, id: number) => Wrap[] | undefined;

const READ_MODIFY_WRITE = /^(add|sub|and|or|xor|exchange|compareExchange)$/;
const WAKE = /^(wake|forceWake)([A-Z]|$)/;
const RECOVERY = /^#?(recover|repair)(?!\w*OnExit)/;
const ARGUMENT_CHECK = /^(check|tagOf$)/;

export const isFunction = ({ type }: AnyNode): boolean => /Function/.test(type);

/** The last name in what a call calls, or '' for any other node. */
function calledName(node: AnyNode): string {
  if (node.type !== 'CallExpression') return '';
  const callee = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
  return 'name' in callee ? callee.name : '';
}

/** The `Atomics` in a call of one of the given methods. */
function atomicsOf(node: AnyNode, methods: RegExp): AnyNode | undefined {
  if (!methods.test(calledName(node))) return undefined;
  const { callee } = node as CallExpression;
  const object = callee.type === 'MemberExpression' ? callee.object : undefined;
  return object?.type === 'Identifier' && object.name === 'Atomics' ? object : undefined;
}

/** A class's own `wake` methods are left alone: the calls inside them are mutated instead. */
function isWake(node: AnyNode): boolean {
  if (atomicsOf(node, /^notify$/)) return true;
  if (!WAKE.test(calledName(node))) return false;
  const { callee } = node as CallExpression;
  return callee.type === 'MemberExpression' && callee.object.type !== 'ThisExpression';
}

const isLoad = (node: AnyNode): boolean => atomicsOf(node, /^load$/) !== undefined;

/** A variable or a field, such as `seen`, as opposed to a literal or a constant such as `OPEN`. */
function isVariable(node: AnyNode): boolean {
  const last = node.type === 'MemberExpression' ? node.property : node;
  return 'name' in last && /^[a-z]/.test(last.name);
}

/** `Atomics.load(...) === seen`, either way round, or with `!==`. */
function isValidation(node: AnyNode | undefined): boolean {
  if (node?.type !== 'BinaryExpression' || !/^[!=]==$/.test(node.operator)) return false;
  const { left, right } = node;
  return (isLoad(left) && isVariable(right)) || (isLoad(right) && isVariable(left));
}

const skip = (node: AnyNode, id: number, result: string): Wrap[] => [
  [node, `(${SWITCH}.isPlanted(${id}) ? ${result} : (`, '))'],
];

function useBrokenAtomics(atomics: AnyNode | undefined, id: number): Wrap[] | undefined {
  return atomics && skip(atomics, id, `${SWITCH}.brokenAtomics`);
}

/** Makes a load give what the same load gave earlier in the same block. */
function reuseEarlierLoad({ node, ancestors, repeats }: Place, id: number): Wrap[] | undefined {
  const earlier = repeats().findLast((other) => {
    const statement = other.ancestors.findLastIndex(({ type }) =>
      /Statement|Declaration/.test(type),
    );
    return ancestors.includes(other.ancestors[statement - 1]);
  });
  const body = ancestors.slice(ancestors.findLastIndex(isFunction)).at(1);
  if (!earlier || body?.type !== 'BlockStatement') return undefined;
  const seen = `$seen${id}`;
  return [
    [body.body[0], `var ${seen}; `, ''],
    [earlier.node, `(${seen} = `, ')'],
    [
      node,
      `(${seen} === undefined ? (x) => x : (x) => ${SWITCH}.recheck(${id}, x, ${seen}))(`,
      ')',
    ],
  ];
}

const skipRecheck: Operator = (place, id) => {
  const { node, ancestors, textOf } = place;
  if (isValidation(node)) {
    const ifUnchanged = textOf(node).includes('===');
    return [[node, `${SWITCH}.recheck(${id}, `, `, ${ifUnchanged})`]];
  }
  if (isLoad(node) && !isValidation(ancestors.at(-1))) return reuseEarlierLoad(place, id);
  // A wait for a literal value is a sleep on private memory.
  const isSleep = node.type === 'CallExpression' && node.arguments[2]?.type === 'Literal';
  return isSleep ? undefined : useBrokenAtomics(atomicsOf(node, /^wait(Async)?$/), id);
};

const skipRecovery: Operator = ({ node, ancestors, functionName }, id) => {
  const isUndo = calledName(node) === 'rollBack' && (node as CallExpression).arguments.length === 0;
  const isStep =
    (RECOVERY.test(functionName) || isUndo) &&
    ancestors.at(-1)?.type === 'ExpressionStatement' &&
    !isWake(node) &&
    !ARGUMENT_CHECK.test(calledName(node));
  return isStep || RECOVERY.test(calledName(node)) ? skip(node, id, 'false') : undefined;
};

export const OPERATORS: Record<string, Operator> = {
  'drop-wake': ({ node }, id) => (isWake(node) ? skip(node, id, '0') : undefined),
  'split-swap': ({ node }, id) => useBrokenAtomics(atomicsOf(node, READ_MODIFY_WRITE), id),
  'skip-recheck': skipRecheck,
  'skip-recovery': skipRecovery,
};
