import { parseAst } from 'rolldown/parseAst';

type Statement = ReturnType<typeof parseAst>['body'][number];
type ClassDeclaration = Extract<Statement, { superClass: unknown }>;

/** Text to put in place of the source from `start` to `end`. */
interface Edit {
  start: number;
  end: number;
  text: string;
}

const PURE = '/* @__PURE__ */ (() => ';

/** Initialisers that every bundler knows to have no effect. */
const PLAIN = new Set(['Literal', 'Identifier', 'ArrowFunctionExpression', 'FunctionExpression']);

/**
 * Makes a class the value of a property, which gives it a name that no bundler or minifier changes.
 * A class whose static initialisers mention it needs a binding of its own, so it keeps one.
 */
function wrapClass({ id, start, end, body }: ClassDeclaration, code: string): Edit[] {
  if (!id) return [];
  const { name } = id;
  const needsBinding = body.body.some(
    (member) =>
      (member.type === 'StaticBlock' || (member.type === 'PropertyDefinition' && member.static)) &&
      new RegExp(`\\b${name}\\b`).test(code.slice(member.start, member.end)),
  );
  const keyword = needsBinding ? `class ${name}` : 'class';
  return [
    { start, end: id.end, text: `const ${name} = ${PURE}({ ${name}: ${keyword}` },
    { start: end, end, text: ` }).${name})();` },
  ];
}

function editsFor(statement: Statement, code: string): Edit[] {
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  if (node?.type === 'ClassDeclaration') return wrapClass(node, code);
  if (node?.type !== 'VariableDeclaration') return [];
  return node.declarations.flatMap(({ init }) =>
    init && !PLAIN.has(init.type)
      ? [
          { start: init.start, end: init.start, text: `${PURE}(` },
          { start: init.end, end: init.end, text: '))()' },
        ]
      : [],
  );
}

/**
 * Lets a user's bundler drop each unused class and constant of a file that holds a whole package.
 * By itself it keeps any class with a computed key, such as `[INSPECT]`, and any initialiser that
 * calls something. Each class also becomes a `const`, which V8 folds, and not a `var`.
 */
export function markDeclarationsPure(code: string): string {
  return parseAst(code)
    .body.flatMap((statement) => editsFor(statement, code))
    .reduceRight(
      (text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end),
      code,
    );
}
