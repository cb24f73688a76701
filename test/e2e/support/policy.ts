const list = (value) => [value ?? []].flat();
const STATEMENT_FIELDS = ['Sid', 'Effect', 'Action', 'Resource', 'Condition'];

function like(pattern, text, flags = '') {
  const source = pattern
    .replace(/[\\^$.+()[\]{}|]/g, '\\$&')
    .replaceAll('*', '.*')
    .replaceAll('?', '.');
  return new RegExp(`^${source}$`, `s${flags}`).test(text);
}

const OPERATORS = { StringEquals: (pattern, text) => pattern === text, StringLike: like };

function holds(condition, context) {
  return Object.entries(condition).every(([name, keys]) => {
    const operator = OPERATORS[name.replace(/^ForAllValues:/, '')];
    if (!operator) throw new Error(`The condition operator ${name} is not known here`);
    return Object.entries(keys).every(([key, patterns]) => {
      // IAM lets ForAllValues pass with no values. Here that could hide a key that the recorder failed to find.
      const values = list(context[key]);
      return values.length > 0 && values.every((value) => list(patterns).some((pattern) => operator(pattern, value)));
    });
  });
}

/** The part of IAM's evaluation that our roles use. It throws on the rest. */
export function allows(statements, { action, resource, context = {} }) {
  const matching = statements.filter((statement) => {
    const unknown = Object.keys(statement).find((field) => !STATEMENT_FIELDS.includes(field));
    if (unknown) throw new Error(`The statement field ${unknown} is not known here`);
    return (
      list(statement.Action).some((pattern) => like(pattern, action, 'i')) &&
      list(statement.Resource).some((pattern) => like(pattern, resource)) &&
      holds(statement.Condition ?? {}, context)
    );
  });
  return matching.length > 0 && matching.every(({ Effect }) => Effect === 'Allow');
}
