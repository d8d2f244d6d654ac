import ts from "typescript";

const printer = ts.createPrinter({ removeComments: true });

function statementOf(node: ts.Node): ts.Node {
  return ts.isSourceFile(node.parent) ? node : statementOf(node.parent);
}

/**
 * What a program can rely on in a package, from the declaration file of its index: each export, and then each of the
 * package's own types that those mention without exporting. Comments and private members are left out.
 */
export function apiReport(program: ts.Program, index: string): string {
  const checker = program.getTypeChecker();
  const home = index.slice(0, index.lastIndexOf("/") + 1);
  const resolved = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const module = checker.getSymbolAtLocation(program.getSourceFile(index) as ts.SourceFile) as ts.Symbol;
  const exported = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1));
  const titles = new Map(exported.map((own) => [resolved(own), `export ${own.name}`]));
  const entries: string[] = [];

  const noteMentions = (node: ts.Node): void => {
    const found = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = found && resolved(found);
    const isOwn = (own: ts.Declaration): boolean =>
      own.getSourceFile().fileName.startsWith(home) &&
      (ts.isVariableDeclaration(own) || (own.parent && ts.isSourceFile(own.parent)));
    if (symbol && !titles.has(symbol) && symbol.declarations?.some(isOwn))
      titles.set(symbol, `mentioned ${symbol.name}`);
    ts.forEachChild(node, noteMentions);
  };
  for (const [{ declarations = [] }, title] of titles) {
    const own = declarations.map(statementOf).filter((node) => node.getSourceFile().fileName.startsWith(home));
    own.forEach(noteMentions);
    const texts = own.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
    const text = texts.join("\n").replace(/^ *private .*\n|^(export )?(declare )?|import\("[^"]*"\)\./gm, "");
    entries.push(`// ${title}${text ? `\n${text}` : ", from another package"}\n`);
  }
  return entries.join("\n");
}
