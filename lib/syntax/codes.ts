/**
 * Every code that a diagnostic or an HTTP problem can have, with what it means and what to do, in alphabetical order.
 * Programs match these codes, so none may be renamed. A lint rule declares its own code, and is not listed.
 *
 * Import only the types from here in code that renders, so that it does not load the sentences.
 */
export const CODES = {
  'ambiguous-yaml':
    'Puppet may read this YAML differently from what its author meant. Rewrite the line as the hint suggests.',
  'assumed-setting':
    "The code reads one of the Puppet server's settings, and its usual value was taken. Give the real one as a node parameter.",
  'bad-argument':
    'A function was given an argument of the right type, but one that it cannot use. The message says what it needs.',
  'bad-class-name':
    'A class was named by something other than a String with text in it. Check the value that is given as the name.',
  'bad-conversion': 'A value cannot be converted to the type that was asked for. Check its form before converting it.',
  'bad-defaults':
    "The repository's .epp.yaml, or its facts folder, names something that it may not, or is not in the form that is expected.",
  'bad-environment': "The environment's environment.conf cannot be used. Correct the line that is shown.",
  'bad-facts': 'The facts are not in a form that eppic can use. Give each node one JSON or YAML object of facts.',
  'bad-filter': "A node filter is not one Puppet expression. Write a single test of the node's facts.",
  'bad-format': 'The format given to sprintf() or String() is faulty, or does not suit its values. Correct the format.',
  'bad-ignore-rule':
    'An ignore rule has a form that eppic does not know. Write it as in File[/tmp/*]::parameters::owner.',
  'bad-job': "The job's definition is faulty. Correct the field that the message names.",
  'bad-limit': 'A limit has an unknown name, or a value that is not a whole number of at least 1. Correct the setting.',
  'bad-lint-baseline': "Lint's baseline is missing or damaged. Restore it, or write it afresh with --write-baseline.",
  'bad-lint-config': 'The file .epp-lint.yaml cannot be used. Correct the setting that the message names.',
  'bad-message':
    "A message on the runs' queue names no step of a run. Check that nothing but eppic sends to that queue.",
  'bad-node-name': "This cannot be the name of a node. Use the node's certname.",
  'bad-puppetfile':
    'The Puppetfile cannot be run, or asks for something that is not allowed. Correct the line that is shown.',
  'bad-query': 'PuppetDB refused a query from puppetdb_query or from a collector of exported resources.',
  'bad-reference':
    "A value stands where a resource must be named, but it is no reference. Write it as in File['/etc/motd'].",
  'bad-reply':
    "The endpoint gave a reply that eppic's service would not give. Check the endpoint's URL, and any proxy on the way.",
  'bad-request':
    'The request is malformed, or one of its fields is missing, unknown or of the wrong type. Correct it and send it again.',
  'bad-stage':
    'A stage was given to something other than a class, or the stage is not declared. Correct the declaration.',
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
  'bad-version-range': 'The text is not a range of semantic versions. Write one such as >=1.2.0 <2.0.0, 1.x or ~1.2.',
  'body-too-large': "The request's body is larger than the service takes. Send less at a time.",
  'broken-files':
    'Nothing was uploaded, because some files have errors. Correct them, or add --force to upload all the same.',
  bucket: 'The code bucket could not be read or changed. Check its name, its region and your permissions.',
  'cannot-decrypt': 'An eyaml value was encrypted for another key than those given, or is damaged.',
  'cannot-listen': 'The local server cannot listen on its port. Choose another with --port.',
  'change-not-kept': 'Ruby code changed a String or a fact in place, and later code sees the value as it was.',
  changed: 'A file changed between being checked and being uploaded. Push again.',
  'changed-export':
    'A change reaches a resource that the node exports. The nodes that collect it are compared with what PuppetDB holds now.',
  'chunks-lost':
    "Some of a run's nodes were not processed, because their work kept failing. The run's changes name them, and the worker's log has the cause.",
  'circular-alias': 'A type alias refers only to itself. Make it lead to a real type.',
  'classifier-failed':
    'The external node classifier failed, took too long or printed something other than a classification. Run it by hand for this node.',
  'damaged-run': 'Something that the run stored is missing or damaged. Start a new run.',
  deprecated: 'The code called deprecation(), which fails under strict settings. Stop using what the message names.',
  destructuring:
    'An assignment to several variables does not fit its value. Give one element, or one key, for each variable.',
  'division-by-zero': 'A number was divided by zero. Test the divisor first.',
  'dump-too-large': 'The dump of the syntax tree is too long. Use the pn or json format, without pretty.',
  'duplicate-attribute': 'A resource sets an attribute more than once. Keep one of the settings.',
  'duplicate-class':
    'A class that is already declared was declared again like a resource. Use include, or put this declaration first.',
  'duplicate-default': 'A case or selector has more than one default. Keep one.',
  'duplicate-definition': 'The same name is defined twice. Remove or rename one of the definitions.',
  'duplicate-key': 'A hash has the same key twice. Keep one of the entries.',
  'duplicate-parameter': 'A parameter is declared twice in one list. Remove or rename one.',
  'duplicate-resource':
    'Two declarations have the same title, alias or name. Keep one, or make it virtual and realize it.',
  'edited-defaults':
    '`.epp.yaml` differs between the two sides of a diff, so the report may leave out nodes or changes.',
  encoding: 'A template or manifest is not plain UTF-8. Save it as UTF-8 without a byte-order mark.',
  'eyaml-stand-in':
    'A diff or preview had no key for an encrypted value, and used a stand-in. Give the key, or accept the warning.',
  'facts-too-large': "The node's facts are larger than the service stores. Leave out the largest facts.",
  fail: "The code called fail(). The message is the code's own.",
  'failed-before':
    'These nodes fail with the old code too, so the change may not be the cause. Mend the older failure to see what the change does to them.',
  'file-not-found':
    'A function was asked for a file that does not exist. Check its name, and that its module is on the module path.',
  'file-too-large': 'A file is larger than the service reads. Make it smaller, or keep it out of the environment.',
  forbidden: 'The service refused the caller. Check that your AWS credentials are current and allow this route.',
  'foreign-host': 'The local server was called by a name that is not its own. Call it as 127.0.0.1 or localhost.',
  'foreign-origin':
    "A page from another origin called the local server, which refuses such requests. Use the server's own page, or a client that is not a browser.",
  'function-failed':
    'A function that was given to the library threw an error or returned a promise. Correct that function, which must be synchronous.',
  'heredoc-syntax':
    'The text of a heredoc is not valid in the syntax that its tag names. Correct the text, or take the syntax off the tag.',
  'hiera-backend':
    'A level of the hierarchy uses a backend that eppic lacks, so Puppet may find other values. Check whether that level holds any of the keys that you use.',
  'hiera-path':
    "A path in hiera.yaml uses a variable that does not exist, or one that leads it out of its data folder. Check the node's facts and the path.",
  'illegal-assignment': 'Puppet does not allow this assignment. Assign with = to a new local variable.',
  'illegal-expression':
    'Puppet does not allow this kind of expression in this place. The message says what may stand there.',
  'illegal-name': 'This is not a valid name for what it names. Rename it as the message says.',
  'illegal-override':
    'This code may not change the resource or parameter. Override it in a class that inherits, or with a collector.',
  'illegal-parameter':
    'A parameter that captures the remaining arguments is misplaced. Only the last parameter of a function or lambda can do so.',
  'inheritance-loop': 'A class inherits from itself, directly or through others. Remove one inherits from the loop.',
  'integer-overflow': 'An integer in the code does not fit in 64 bits. Write it as a Float or a String.',
  internal: 'This is a bug in eppic. Please report it, with the code that caused it.',
  'invalid-argument':
    'An option for writing JSON or YAML has a value that cannot be used. The message says what it needs.',
  'invalid-encoding': 'A data file holds bytes that are not valid text. Save it as UTF-8.',
  'invalid-eyaml-key': 'The key for eyaml is not an RSA private key in PEM, or it has a passphrase.',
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
    "Part of a file's verdict was left out, to keep it small enough to store. Check the file locally to see all of it.",
  limit:
    'The work went past a limit, such as one on time, size or depth. Look for code that runs away, or raise the limit if it can be set.',
  'listing-out-of-order': "The store did not list the outputs in the order of their keys' bytes, as S3 does.",
  log: 'This is a line of a log, most often from a function such as notice() or warning(). It does not stop the work.',
  'misplaced-definition': 'A definition stands where Puppet does not allow one. Move it to where the message says.',
  'misplaced-jump':
    'next(), break() or return() was called where there is nothing for it to leave. Move it into a lambda or function, or remove it.',
  'missing-data-file':
    'A function that loads data found no file that it may read. Check the path, which must be absolute.',
  'missing-datadir':
    'A hiera.yaml keeps data in a folder that does not exist here, so Puppet may find other values. Put a copy of the data there.',
  'missing-parameter': 'A parameter has no default and was given no value. Pass one, or for a class set it in Hiera.',
  'missing-resource':
    'A resource is required, chained, realized, overridden or read, but it is not declared. Declare it, or correct its name.',
  'module-unavailable': 'A module of the Puppetfile cannot be fetched. The message names it and gives the cause.',
  'newer-format': 'The data was stored by a newer version of eppic. Upgrade eppic.',
  'no-answer': 'The playground got no answer from its server. Check that epp serve is still running.',
  'no-bucket':
    'The endpoint is a local server, which has no bucket to push to. It reads its folders itself, so edits there show at once.',
  'no-credentials':
    'There are no usable AWS credentials. Log in and set AWS_PROFILE, or set the variables for an access key.',
  'no-effect': 'A value is computed and never used. Print it, assign it or remove it.',
  'no-match': 'No option of a selector matches its value. Add an option for the value, or a default.',
  'no-node-definition':
    'The main manifest has node definitions, and none fits this node. Add one for it, or a node default.',
  'no-puppetdb': 'The code calls puppetdb_query, and there is no PuppetDB to ask.',
  'no-region': 'No AWS region is set. Set AWS_REGION, or the region in your AWS profile.',
  'no-templates': 'No templates were found to work on. Name a template, a module or an environment.',
  'not-a-type':
    'Something other than a type stands where a type is needed. Write a type, with only types and literal values as its parameters.',
  'not-a-value': 'A statement that has no value stands where a value is needed. Move it out of the expression.',
  'not-an-s3-event':
    "A message on the uploads' queue is not a notification from S3. Check that nothing but the code bucket sends to that queue.",
  'not-collected':
    'The code collects exported resources, and there was no PuppetDB to ask for them. The catalog lacks them.',
  'not-comparable':
    'Two values cannot be put in order. Convert them to one type, or give a lambda that compares them and returns a number.',
  'not-serializable': 'A value has no form in the format that is being written. Convert it to plain data first.',
  'numeric-string': 'A String that spells a number was used as one. Convert it first, with Integer() or Float().',
  'other-environment': 'The classifier puts a node in another environment than the one that is compared.',
  'outside-link':
    'A symbolic link leads out of the environment that is being pushed. Say what to do with such links with --outside-links.',
  overflow: 'The result of a calculation is too large for its type. Use smaller numbers.',
  'parameter-order':
    "A parameter's default reads a parameter that has no value yet. Put the parameter that it reads before it.",
  'planning-failed': "The run could not be divided into work. The worker's log has the cause.",
  'private-class':
    "A class that calls assert_private() was declared from outside its module. Use the module's public class that declares it.",
  'puppetdb-failed': 'PuppetDB could not be reached, denied access, or gave no whole answer.',
  'read-only':
    'The local server has nowhere to write this, or will not rewrite the file that holds it. The message says which.',
  'reassigned-variable': 'A variable that already has a value was assigned again. Use a new name.',
  'recursive-lookup':
    'A value in Hiera needs itself, directly or through other keys. Remove one interpolation from the loop.',
  'removed-function': 'Puppet no longer has this function. The hint says what to write instead.',
  'report-lost':
    "The run ended, but its report could not be put together. Its counts are right, and the worker's log has the cause.",
  'reserved-name': 'A definition or parameter has a name that Puppet keeps for itself. Rename it.',
  'reserved-variable': 'The variable is set by Puppet, and cannot be given a value. Use another name.',
  'reserved-word': 'Puppet reserves this word. Quote it to use it as a string.',
  'ruby-error':
    "An ERB template or a module's Ruby code raised an exception, or did what the sandbox forbids. The message has Ruby's words.",
  'run-stalled':
    "The run made no progress for hours, and was ended. Look at the worker's log and the queue's backlog, then start it again.",
  'skipped-parameter':
    "A class's parameter was left without a value, because eppic could not compute it. The message says why.",
  'skipped-statement':
    'A statement in a class was passed over, because eppic could not evaluate it. The message says why.',
  'statedir-in-use': 'Another local server is using the state folder. Stop it, or use another folder.',
  'store-unavailable': 'The service could not reach its storage. Try again.',
  syntax: 'The code cannot be parsed. Correct it at or just before the place that is shown.',
  timeout:
    'The files were uploaded, but the service did not give all their verdicts in time. Ask for the verdicts later.',
  'type-mismatch':
    'A value does not match the type that was declared or asked for. Correct the value, or widen the type.',
  unavailable: 'The service could not answer for now. Try again later.',
  'unchecked-type':
    "A module's resource type needs something that the Ruby sandbox lacks, so any parameter of it is accepted. Puppet may refuse one.",
  'unconfirmed-module':
    'A module may not be the one that r10k would deploy. The message says what was used in its place.',
  'unknown-bytes':
    "Only an agent can tell a file's bytes, for the reason that the message gives. Get them from the node itself.",
  'unknown-class': 'There is no class of this name. Check the name, and that its module is on the module path.',
  'unknown-environment':
    'There is no environment of this name. Check the name, and that it is on the environment path or has been pushed.',
  'unknown-escape':
    'A backslash in a string escapes nothing, so it stays in the string. Double it if you mean a backslash.',
  'unknown-function':
    'There is no function of this name that eppic can run. Check the name, and that its module is on the module path.',
  'unknown-job': 'There is no job of this name. epp jobs list shows those that there are.',
  'unknown-node': 'There are no facts for this node. Check its name, or supply its facts.',
  'unknown-output':
    'The job has no such output for this node. Check the names, and that a run of the job has covered the node.',
  'unknown-parameter': 'A value was given for a parameter that is not declared. Check its name, or declare it.',
  'unknown-release': 'The environment has no such release. `epp environments releases` lists those that are kept.',
  'unknown-revision': 'A side of a diff is neither a folder nor a git revision, or two revisions have no merge base.',
  'unknown-route': "The service has no such route. Check the path against the API's reference.",
  'unknown-run': 'There is no run with this id. Check the id, and that the run has not expired.',
  'unknown-template': 'There is no template of this name. Check the name, and that its module is on the module path.',
  'unknown-type': 'There is no type of this name. Check the name, and that its module is on the module path.',
  'unknown-variable': 'The variable has no value here. Check its name, or pass a value for it.',
  'unmanaged-file': "The node's catalog does not decide the bytes of this file. epp files lists those that it does.",
  unreachable: 'The endpoint cannot be reached. Check its URL and the network.',
  unreadable: 'A file, a folder or something stored cannot be read. The message gives the cause.',
  'unreadable-facts':
    "A node's stored facts are damaged, or two files claim to hold them. Submit them again, or remove one of the files.",
  'unreadable-job': 'A stored job cannot be read. Apply it again.',
  'unreadable-revision':
    'The clone lacks part of a revision, such as a submodule or the files that a partial clone left out.',
  'unsettled-environment':
    'The environment kept changing while it was being copied. Try again when the changes have finished.',
  unsupported:
    'eppic cannot do this, though Puppet may. The message says what is lacking, and a hint may give another way.',
  'unsupported-encoding':
    "The request's body has an encoding that the service does not take. Send it plain or with gzip.",
  'untracked-file':
    'One side of a diff tracks a file, and the other uses a copy that git ignores. A deployment would lack that copy.',
  unwritable: 'Output or state cannot be written. Check the path, its permissions and the free space.',
  usage: 'The command was given wrong flags or arguments. Run it with --help.',
  'worker-failed':
    'A worker thread or process stopped, often for want of memory. Try again with fewer threads or less work.',
  'wrong-arguments':
    'A function was given the wrong number or types of arguments, or a lambda that does not fit. The message says what it takes.',
  'wrong-definition':
    "A module's file does not hold the definition that its path promises, or holds something else as well. Make the name match the path, and move the rest out.",
  'wrong-index':
    'The brackets after a value hold the wrong number or type of keys. The message says what the value takes.',
  'wrong-merge':
    'A merge has faulty options, or does not suit the values that were found. Correct the merge or the data.',
  'wrong-method': 'The route does not take this HTTP method. The message lists those that it takes.',
  'wrong-operand':
    'An operator was given a value of a type that it does not work on. Convert the value, or check that it is not undef.',
  'wrong-path':
    'A dotted key or path is malformed, or leads into a value that cannot be indexed that way. Check each step, and quote one that holds a dot.',
  'wrong-route': "The request's path leads somewhere other than what was authorized. Send the path in its plain form.",
};

export type DiagnosticCode = keyof typeof CODES;

/**
 * A code that is written out must be in the catalogue. One that is passed on as a `string` is taken as it comes: it is
 * a lint rule's, or is from a finished diagnostic or a service's reply, which a newer version may have made.
 */
export type WrittenOrPassedOn<Code extends string> = Code & (string extends Code ? string : DiagnosticCode);
