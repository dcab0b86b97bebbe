import ts from 'typescript';

const HIDDEN = ts.ModifierFlags.Static | ts.ModifierFlags.NonPublicAccessibilityModifier;

function isPublicInstanceMember(member: ts.ClassElement): boolean {
  return (
    member.name !== undefined &&
    !ts.isPrivateIdentifier(member.name) &&
    (ts.getCombinedModifierFlags(member) & HIDDEN) === 0
  );
}

function asInterface(node: ts.ClassDeclaration): string {
  const parameters = node.typeParameters?.map((parameter) => parameter.getText()).join(', ');
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const name = parameters ? `${node.name?.text}<${parameters}>` : node.name?.text;
  const members = node.members.filter(isPublicInstanceMember).map((member) => member.getFullText());
  return `export interface ${name} ${base?.getText() ?? ''} {${members.join('')}\n}`;
}

/**
 * A constructor cannot have type parameters of its own, so a class that infers its item type from a
 * codec is exported through a constant:
 *
 *     const Typed = SharedMap as SharedMapConstructor;
 *     type Typed<K, V> = SharedMap<K, V>;
 *     export { Typed as SharedMap };
 *
 * Hovers and compiler errors would then say `Typed`. This rewrites such a file's declarations to an
 * interface and a constant of the public name, as TypeScript declares `Map`.
 */
export function nameTypedConstructors(declarations: string): string {
  const name = declarations.match(/^export \{ Typed as (\w+) \};$/m)?.[1];
  if (!name) return declarations;
  const { statements } = ts.createSourceFile('', declarations, ts.ScriptTarget.Latest, true);
  const constant = statements.find((node) => node.getText().startsWith('declare const Typed:'));
  if (!constant) throw new Error(`${name} is exported from a "Typed" that is not a constant`);
  const comment = declarations
    .slice(constant.pos, constant.getStart())
    .replace(/( \*\n)? \* @class\n/, '');

  function rewrite(node: ts.Statement): string {
    const text = node.getText();
    if (node === constant)
      return comment + text.replace('declare const Typed', `export declare const ${name}`);
    if (ts.isClassDeclaration(node) && node.name?.text === name) return comment + asInterface(node);
    if (text.startsWith('export { Typed as')) return '\nexport {};';
    return ts.isTypeAliasDeclaration(node) && node.name.text === 'Typed' ? '' : node.getFullText();
  }
  return statements.map(rewrite).join('');
}
