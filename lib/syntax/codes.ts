/**
 * Every code that a diagnostic or an HTTP problem can have, with what it means and what to do, in alphabetical order.
 * `npm run docs:errors` writes docs/errors.md from these sentences, which are Markdown.
 * Programs match these codes, so none may be renamed. A lint rule declares its own code, and is not listed.
 *
 * Import only the types from here in code that renders, so that it does not load the sentences.
 */
export const CODES = {
  'ambiguous-yaml':
    'Puppet may read this YAML differently from what its author meant. Rewrite the line as the hint suggests.',
  'assumed-setting':
    "The code reads a `$settings::` variable of the Puppet server, and eppic used that setting's usual value. If your server has another value, give it as a node parameter.",
  'bad-argument':
    'A function was given an argument of the right type, but with a value that it cannot use. Pass the kind of value that the message asks for.',
  'bad-class-name':
    'The name given for a class is empty or is not a String. Check the value that is passed as the name.',
  'bad-conversion': 'A value cannot be converted to the type that was asked for. Check its form before converting it.',
  'bad-defaults':
    "The repository's `.epp.yaml` has a setting that is unknown or not allowed, or that file or the facts folder leads out of the repository. Correct the setting, or give it as a flag instead.",
  'bad-environment': "The environment's environment.conf cannot be used. Correct the line that is shown.",
  'bad-facts': 'The facts are not in a form that eppic can use. Give each node one JSON or YAML object of facts.',
  'bad-filter':
    "The filter that selects nodes, such as `--where`, is not a single Puppet expression. Write one test of the node's facts.",
  'bad-format': 'The format given to sprintf() or String() is faulty, or does not suit its values. Correct the format.',
  'bad-ignore-rule':
    'An ignore rule is not in a form that eppic knows. Write it like `File[/tmp/*]::parameters::owner`.',
  'bad-job': "The job's definition is faulty. Correct the field that the message names.",
  'bad-limit': 'A limit has an unknown name, or a value that is not a whole number of at least 1. Correct the setting.',
  'bad-lint-baseline': "Lint's baseline is missing or damaged. Restore it, or write it afresh with `--write-baseline`.",
  'bad-lint-config': 'The file `.epp-lint.yaml` cannot be used. Correct the setting that the message names.',
  'bad-message':
    'The queue that drives runs received a message that is not part of any run. Check that nothing but eppic sends to that queue.',
  'bad-node-name': "The name that was given is not a valid node name. Use the node's certname.",
  'bad-puppetfile':
    'The Puppetfile cannot be run, or asks for something that is not allowed. Correct the line that is shown.',
  'bad-query':
    "PuppetDB refused a query from `puppetdb_query()` or from a collector of exported resources. Correct the query, using PuppetDB's reason in the message.",
  'bad-reference':
    "The code needs a resource reference here, and has some other value. Write a reference such as `File['/etc/motd']`.",
  'bad-reply':
    "The endpoint's reply does not look like one from eppic's service. Check the endpoint's URL, and any proxy on the way.",
  'bad-request':
    'The request is malformed, or one of its fields is missing, unknown or of the wrong type. Correct it and send it again.',
  'bad-stage':
    'The `stage` metaparameter is set on something other than a class, or names a stage that is not declared. Declare the stage, and set it only on classes.',
  'bad-tag': 'A tag has a character that Puppet does not allow in one. Rename the tag.',
  'bad-time-format': 'The format for a Timestamp or Timespan is faulty. Check its % directives.',
  'bad-time-zone':
    'The time zone is unknown or out of range. Give an offset such as +01:00, or an abbreviation such as CET.',
  'bad-title': "A resource's title is empty, is not a String, or has a form that its type refuses. Correct the title.",
  'bad-type-parameter':
    'A type was given parameters that it does not take, or bounds in the wrong order. Correct what is between its brackets.',
  'bad-uri':
    'The text is not a URI, or two URIs cannot be joined. Percent-encode special characters, and give the first URI a scheme.',
  'bad-values': 'The values for a template are not a Hash with String keys. Give a Hash of names and values.',
  'bad-version-range':
    'The text is not a range of semantic versions. Write one such as `>=1.2.0 <2.0.0`, `1.x` or `~1.2`.',
  'body-too-large': "The request's body is larger than the service takes. Send less at a time.",
  'broken-files':
    '`epp push` found errors in some files, and uploaded nothing. Correct them, or add `--force` to upload them anyway.',
  bucket:
    'The S3 bucket that holds your Puppet code could not be read or changed. Check its name, its region and your permissions.',
  'cannot-decrypt':
    'None of the keys that you gave can decrypt an eyaml value. Give the private key that it was encrypted for, or encrypt the value again if it is damaged.',
  'cannot-listen': 'The local server cannot listen on its port. Choose another with `--port`.',
  'change-not-kept':
    'Ruby code changed a String or a fact in place. Puppet may show that change to later code, and eppic does not, so the output may differ. Have the Ruby code change a copy.',
  changed: 'A file changed after `epp push` had checked it and before it was uploaded. Push again.',
  'changed-export':
    'Your change alters a resource that a node exports. The diff does not show the effect on the nodes that collect it, because they use what PuppetDB holds now. Review those nodes yourself.',
  'chunks-lost':
    "A run gave up on some nodes, because the work on them kept failing. `epp runs changes` names them, and the worker's log has the cause. Mend it and start the run again.",
  'circular-alias': 'A type alias refers only to itself. Make it lead to a real type.',
  'classifier-failed':
    'The external node classifier failed, took too long or printed something other than a classification. Run it by hand for this node.',
  'damaged-run': 'Something that the run stored is missing or damaged. Start a new run.',
  deprecated:
    'The code called `deprecation()`, which is an error under strict settings. Stop using the feature that the message names.',
  destructuring:
    'An assignment to several variables does not fit its value. Give one element, or one key, for each variable.',
  'division-by-zero': 'A number was divided by zero. Test the divisor first.',
  'dump-too-large': 'The dump of the syntax tree is too long. Use the `pn` or `json` format, without `--pretty`.',
  'duplicate-attribute': 'A resource sets the same attribute more than once. Remove all but one.',
  'duplicate-class':
    "A class that is already declared was declared again with `class { 'name': }`. Use `include`, or make this declaration the first.",
  'duplicate-default': 'A case or selector has more than one `default`. Keep one.',
  'duplicate-definition': 'The same name is defined twice. Remove or rename one of the definitions.',
  'duplicate-key': 'A hash has the same key twice. Keep one of the entries.',
  'duplicate-parameter': 'A parameter is declared twice in one list. Remove or rename one.',
  'duplicate-resource':
    'Two declarations have the same title, alias or name. Keep one, or make it virtual and realize it.',
  'edited-defaults':
    'The old and the new code of a diff have different `.epp.yaml` files, so the report may leave out nodes or changes. Review the edit to that file.',
  encoding: 'A template or manifest is not plain UTF-8. Save it as UTF-8 without a byte-order mark.',
  'eyaml-stand-in':
    'A diff or preview had no key for an eyaml value, and used a placeholder. Anything that the code decides from the real value is not compared. Give the key, or accept the warning.',
  'facts-too-large': "The node's facts are larger than the service stores. Leave out the largest facts.",
  fail: 'Your Puppet code called `fail()`, and the message is its own. Look at the condition around that call.',
  'failed-before':
    'These nodes fail with the old code too, so your change may not be the cause. Fix the older failure to see what the change does to them.',
  'file-not-found':
    'A function was asked for a file that does not exist. Check its name, and that its module is on the module path.',
  'file-too-large': 'A file is larger than the service reads. Make it smaller, or keep it out of the environment.',
  forbidden: 'The service denied access. Check that your AWS credentials are current, and that they allow this route.',
  'foreign-host': '`epp serve` was called by a host name that is not its own. Call it as 127.0.0.1 or localhost.',
  'foreign-origin':
    "A page from another origin called the local server, which refuses such requests. Use the server's own page, or a client that is not a browser.",
  'function-failed':
    'A JavaScript function that you gave to the library threw an error or returned a promise. Correct the function, which must be synchronous.',
  'heredoc-syntax':
    'The text of a heredoc is not valid in the syntax that its tag names. Correct the text, or take the syntax off the tag.',
  'hiera-backend':
    'A level of the hierarchy uses a Hiera backend that eppic cannot run, so Puppet may find other values. Check whether that level holds any of the keys that you use.',
  'hiera-path':
    "A path in hiera.yaml uses a variable that does not exist, or one that leads it out of its data folder. Check the node's facts and the path.",
  'illegal-assignment': 'Puppet does not allow this assignment. Assign with `=` to a new local variable.',
  'illegal-expression':
    'Puppet does not allow this kind of expression in this place. Replace it with one of the kinds that the message allows.',
  'illegal-name':
    "The name of a class, variable, parameter or the like breaks Puppet's rules for such names. Rename it as the message says.",
  'illegal-override':
    'The code overrides a resource or parameter that it may not change. Override it in a class that inherits from the one that declares it, or with a collector.',
  'illegal-parameter':
    'A parameter such as `*$rest`, which takes all remaining arguments, is in the wrong place. Make it the last parameter of a function or lambda.',
  'inheritance-loop': 'A class inherits from itself, directly or through others. Remove one `inherits` from the loop.',
  'integer-overflow': 'An integer in the code does not fit in 64 bits. Write it as a Float or a String.',
  internal: 'This is a bug in eppic. Please report it, with the code that caused it.',
  'invalid-argument':
    'An option for writing JSON or YAML has a value that cannot be used. Give the kind of value that the message asks for.',
  'invalid-encoding': 'A data file holds bytes that are not valid text. Save it as UTF-8.',
  'invalid-eyaml-key':
    'The key for eyaml is not an RSA private key in PEM, or it has a passphrase. Use the `private_key.pkcs7.pem` that `eyaml createkeys` makes.',
  'invalid-hiera-config': 'A hiera.yaml cannot be used. Correct the setting that the message names.',
  'invalid-hiera-data':
    "Hiera's data, its lookup_options or one of its interpolations is faulty. Correct the entry that is shown.",
  'invalid-json': 'The text is not valid JSON. Correct it at the place that is shown.',
  'invalid-regexp': "A regular expression, or its replacement, is not valid in Ruby's syntax. Correct the pattern.",
  'invalid-value':
    'The library was given a JavaScript value for which Puppet has no form. Use plain data, such as strings, numbers, arrays and objects.',
  'invalid-yaml': 'The text is not YAML that Puppet would load. Correct it at the place that is shown.',
  'job-too-large': 'The job is larger than the service stores. Move large values to Hiera.',
  'key-not-found': 'Hiera has no value for the key. Add it to the data, or give the look-up a default.',
  'late-override': 'An instance of a defined type was overridden after its body had run. Declare the override earlier.',
  'left-out':
    'The service shortened its findings for an uploaded file, because they were too large to store. Check the file locally to see them all.',
  limit:
    'The work went past a limit, such as one on time, size or depth. Look for a runaway loop or recursion, or raise the limit with `--limit` if it is one that can be set.',
  'listing-out-of-order':
    'A run failed because its storage did not list keys in byte order, as S3 does. Use a general purpose S3 bucket, or storage that lists in the same order.',
  log: 'This is a log message, most often from a call of `notice()` or `warning()` in your code. It does not stop the work.',
  'misplaced-definition':
    'A class, defined type, node, function or type alias is defined where Puppet does not allow it. Move it to where the message says.',
  'misplaced-jump':
    'next(), break() or return() was called where there is nothing for it to leave. Move it into a lambda or function, or remove it.',
  'missing-data-file':
    'A function such as `loadyaml()` found no file that it is allowed to read. Check the path, which must be absolute.',
  'missing-datadir':
    'A `hiera.yaml` names a `datadir` that does not exist on this machine, so Puppet may find other values. Put a copy of the data there, or point to a local copy with `--map`.',
  'missing-parameter': 'A parameter has no default and was given no value. Pass one, or for a class set it in Hiera.',
  'missing-resource':
    'A resource is required, chained, realized, overridden or read, but it is not declared. Declare it, or correct its name.',
  'module-unavailable':
    'A module in the Puppetfile cannot be fetched, for the reason in the message. Check its name, its version and your access to its source.',
  'newer-format': 'The data was stored by a newer version of eppic. Upgrade eppic.',
  'no-answer': 'The playground got no answer from its server. Check that `epp serve` is still running.',
  'no-bucket':
    "`epp push` was pointed at `epp serve`, which takes no uploads. You don't need to push: that server reads your folders, and sees edits at once.",
  'no-credentials':
    'There are no usable AWS credentials. Log in and set AWS_PROFILE, or set the variables for an access key.',
  'no-effect': 'A value is computed and never used. Print it, assign it or remove it.',
  'no-match': 'No option of a selector matches its value. Add an option for the value, or a `default`.',
  'no-node-definition':
    'The main manifest has node definitions, and none fits this node. Add one for it, or add `node default`.',
  'no-puppetdb':
    'The code calls `puppetdb_query()`, and eppic has no PuppetDB to ask. Give one with `--puppetdb`, or replace the function.',
  'no-region': 'No AWS region is set. Set AWS_REGION, or the region in your AWS profile.',
  'no-templates': 'No templates were found to work on. Name a template, a module or an environment.',
  'not-a-type':
    'The code needs a data type here, and has something else. Write a type, with only types and literal values as its parameters.',
  'not-a-value': 'A statement that gives no value is used as a value. Move it out of the expression.',
  'not-an-s3-event':
    'The queue for uploads received a message that is not a notification from S3. Check that nothing but the code bucket sends to that queue.',
  'not-collected':
    'The code collects exported resources, and eppic has no PuppetDB to ask, so the catalog lacks them. Give one with `--puppetdb`.',
  'not-comparable':
    'Two values cannot be put in order. Convert them to one type, or give a lambda that compares them and returns a number.',
  'not-serializable': 'A value has no form in the format that is being written. Convert it to plain data first.',
  'numeric-string': 'A String that spells a number was used as one. Convert it first, with Integer() or Float().',
  'other-environment':
    "The ENC or the stored classification puts a node in a different environment from the one in use. Name the node's environment with `--environment`, or give the node a job for that environment.",
  'outside-link':
    'A symbolic link leads out of the environment that is being pushed. Say what to do with such links with `--outside-links`.',
  overflow: 'The result of a calculation is too large for its type. Use smaller numbers.',
  'parameter-order':
    "A parameter's default reads a parameter that has no value yet. Put the parameter that it reads before it.",
  'planning-failed':
    "A run failed while it was dividing its nodes among the workers. Find the cause in the worker's log, then start the run again.",
  'private-class':
    "A class that calls assert_private() was declared from outside its module. Use the module's public class that declares it.",
  'puppetdb-failed':
    'PuppetDB could not be reached, denied access, or gave an incomplete answer. Check its URL, and your certificate or token.',
  'read-only':
    '`epp serve` has no folder to store this in, or will not rewrite the file that holds it. Start it with `--factsdir`, or edit that file yourself.',
  'reassigned-variable': 'A variable that already has a value was assigned again. Use a new name.',
  'recursive-lookup':
    'A value in Hiera needs itself, directly or through other keys. Remove one interpolation from the loop.',
  'removed-function': 'Puppet no longer has this function. The hint says what to write instead.',
  'report-lost':
    "The run ended, but its report of changes could not be written. Its counts are still right. Look for the cause in the worker's log.",
  'reserved-name': 'A definition or parameter has a name that Puppet keeps for itself. Rename it.',
  'reserved-variable': 'The variable is set by Puppet, and cannot be given a value. Use another name.',
  'reserved-word': 'Puppet reserves this word. Quote it to use it as a string.',
  'ruby-error':
    "An ERB template or a module's Ruby code raised an exception, or tried something that eppic's Ruby sandbox forbids. Correct the Ruby code, or replace the function.",
  'run-stalled':
    "The run made no progress for hours, and was ended. Look at the worker's log and the queue's backlog, then start it again.",
  'skipped-parameter':
    'While evaluating a class for a render, eppic could not compute a parameter, and left it without a value. If the template needs it, mend the cause in the message, or use `epp files`.',
  'skipped-statement':
    'While evaluating a class for a render, eppic could not evaluate a statement, and skipped it. If the template depends on it, mend the cause in the message, or use `epp files`.',
  'statedir-in-use': 'Another local server is using the state folder. Stop it, or use another folder.',
  'store-unavailable': 'The service could not reach its storage. Try again.',
  syntax: 'The code cannot be parsed. Correct it at or just before the place that is shown.',
  timeout:
    '`epp push` uploaded and released the files, but the service had not checked them all in time. Raise `--timeout`, and check that nobody else is pushing to the environment.',
  'type-mismatch':
    'A value does not match the type that was declared or asked for. Correct the value, or widen the type.',
  unavailable: 'The service could not answer for now. Try again later.',
  'unchecked-type':
    "eppic could not load a module's resource type in its Ruby sandbox, so it did not check the titles and parameters of those resources. Puppet may refuse one, so check them yourself.",
  'unconfirmed-module':
    'eppic could not confirm that a module of the Puppetfile is the version that r10k would deploy. The message says what it used instead. Check that this is the version you expect.',
  'unknown-bytes':
    "Only an agent can work out this file's content, for the reason in the message. Get the file from the node itself.",
  'unknown-class': 'There is no class of this name. Check the name, and that its module is on the module path.',
  'unknown-environment':
    'There is no environment of this name. Check the name, and that it is on the environment path or has been pushed.',
  'unknown-escape':
    'A backslash in a string escapes nothing, so it stays in the string. Double it if you mean a backslash.',
  'unknown-function':
    'There is no function of this name that eppic can run. Check the name, and that its module is on the module path.',
  'unknown-job': 'There is no job of this name. `epp jobs list` shows the jobs.',
  'unknown-node': 'There are no facts for this node. Check its name, or supply its facts.',
  'unknown-output':
    'The job has no such output for this node. Check the names, and that a run of the job has covered the node.',
  'unknown-parameter': 'A value was given for a parameter that is not declared. Check its name, or declare it.',
  'unknown-release': 'The environment has no such release. `epp environments releases` lists those that are kept.',
  'unknown-revision':
    'A name given for the code, such as `--from`, is neither a folder nor a git revision, or two revisions have no merge base. Check the name, and run `git fetch` if the clone lacks the history.',
  'unknown-route': "The service has no such route. Check the path against the API's reference.",
  'unknown-run': 'There is no run with this id. Check the id, and that the run has not expired.',
  'unknown-template': 'There is no template of this name. Check the name, and that its module is on the module path.',
  'unknown-type': 'There is no type of this name. Check the name, and that its module is on the module path.',
  'unknown-variable': 'The variable has no value here. Check its name, or pass a value for it.',
  'unmanaged-file':
    "The node's catalog does not manage the content of this file. Run `epp files` without a path to list the files that it does manage.",
  unreachable: 'The endpoint cannot be reached. Check its URL and the network.',
  unreadable:
    'A file, a folder or some stored data cannot be read, for the reason in the message. Check the path and its permissions.',
  'unreadable-facts':
    "A node's stored facts are damaged, or two files hold facts for the same node. Submit the facts again, or remove one of the files.",
  'unreadable-job': 'A stored job cannot be read. Store it again with `epp jobs apply`.',
  'unreadable-revision':
    'Your git clone lacks part of a revision, such as a submodule or the files that a partial clone left out. Fetch what the message names.',
  'unsettled-environment':
    'The environment kept changing while it was being copied. Try again when the changes have finished.',
  unsupported:
    'eppic cannot do this, though Puppet may be able to. The message says what is missing. Follow the hint if there is one, or use Puppet for this case.',
  'unsupported-encoding':
    "The request's body has an encoding that the service does not take. Send it plain or with gzip.",
  'untracked-file':
    'Git tracks a file in only one of the two versions that a diff compares, and the other version uses a copy on disk that git ignores. A deployment would lack that copy. Move it away to see the effect.',
  unwritable: 'Output or state cannot be written. Check the path, its permissions and the free space.',
  usage: 'The command was given wrong flags or arguments. Run it with `--help`.',
  'worker-failed':
    'A worker thread or process stopped, often because it ran out of memory. Try again with fewer threads or less work.',
  'wrong-arguments':
    'A function was given the wrong number or types of arguments, or a lambda that does not fit. Call it as the message shows.',
  'wrong-definition':
    "A module's file does not define the class, type or function that its path implies, or holds other code as well. Make the name match the path, and move the other code out.",
  'wrong-index': 'The brackets after a value hold the wrong number or type of keys. Index it as the message says.',
  'wrong-merge':
    'A merge has faulty options, or does not suit the values that were found. Correct the merge or the data.',
  'wrong-method': 'The route does not take this HTTP method. Use one of those that the message lists.',
  'wrong-operand':
    'An operator was given a value of a type that it does not work on. Convert the value, or check that it is not undef.',
  'wrong-path':
    'A dotted key or path is malformed, or leads into a value that cannot be indexed that way. Check each step, and quote one that holds a dot.',
  'wrong-route':
    "The request's path leads to a different route or name from the one that API Gateway authorized. Send the path without `..` or needless escapes.",
};

export type DiagnosticCode = keyof typeof CODES;

/**
 * A code that is written out must be in the catalogue. One that is passed on as a `string` is taken as it comes: it is
 * a lint rule's, or is from a finished diagnostic or a service's reply, which a newer version may have made.
 */
export type WrittenOrPassedOn<Code extends string> = Code & (string extends Code ? string : DiagnosticCode);
