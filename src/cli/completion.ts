// `sqljsonpath completion SHELL`
import { parseArguments, usage } from "./arguments.js";
import { COMMANDS, QUERY_FLAGS, type Flag, type Flags } from "./flags.js";
import { write } from "./terminal.js";

const NAMES = Object.keys(COMMANDS).join(" ");
const SHELLS = "bash zsh fish";

const spellings = (name: string, { short }: Flag): string[] => (short ? [`-${short}`, `--${name}`] : [`--${name}`]);
const offered = ({ choices, examples }: Flag): string => (choices ?? examples ?? []).join(" ");
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** A shell's `case` over the subcommands. */
const byCommand = (word: string, body: (flags: Flags) => string): string =>
  [
    `  case ${word} in`,
    ...Object.entries({ ...COMMANDS, "*": QUERY_FLAGS }).map(([name, flags]) => `    ${name}) ${body(flags)} ;;`),
    "  esac",
  ].join("\n");

function bash(): string {
  const values = Object.entries<Flag>({ ...QUERY_FLAGS, ...COMMANDS.compile })
    .filter(([, { value }]) => value)
    .map(([name, flag]) => {
      const action =
        flag.value === "FILE" ? "return" : `words=${quoted(offered(flag))}; compopt +o default 2>/dev/null`;
      return `    ${spellings(name, flag).join("|")}) ${action} ;;`;
    });
  const names = (flags: Flags): string =>
    Object.keys(flags)
      .map(name => `--${name}`)
      .join(" ");
  return `_sqljsonpath() {
  local word=\${COMP_WORDS[COMP_CWORD]} flags words
  COMPREPLY=()
${byCommand("${COMP_WORDS[1]}", flags => `flags=${quoted(names(flags))}`)}
  case \${COMP_WORDS[COMP_CWORD-1]} in
${values.join("\n")}
    completion) words='${SHELLS}' ;;
    *) if [[ $word == -* ]]; then words=$flags; elif ((COMP_CWORD == 1)); then words='${NAMES}'; fi ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _sqljsonpath sqljsonpath
`;
}

function zshSpecs(flags: Flags): string {
  const specs = Object.entries(flags).flatMap(([name, flag]) => {
    const action = flag.value === "FILE" ? "_files" : offered(flag) ? `(${offered(flag)})` : " ";
    const rest = `[${flag.help.replace(/[[\]:]/g, "\\$&")}]${flag.value ? `:${flag.value}:${action}` : ""}`;
    return spellings(name, flag).map(spelling => `${flag.multiple ? "*" : ""}${spelling}${rest}`);
  });
  const operands =
    flags === COMMANDS.completion
      ? ["1:command:(completion)", `2:shell:(${SHELLS})`]
      : [`1:path:(${NAMES})`, "*:file:_files"];
  return ["_arguments -s", ...[...specs, ...operands].map(quoted)].join(" \\\n      ");
}

const zsh = (): string => `#compdef sqljsonpath
_sqljsonpath() {
${byCommand("$words[2]", zshSpecs)}
}
if [[ $funcstack[1] == _sqljsonpath ]]; then _sqljsonpath "$@"; else compdef _sqljsonpath sqljsonpath; fi
`;

function fishLines(condition: string, flags: Flags): string[] {
  return Object.entries(flags).map(([name, flag]) => {
    const value =
      flag.value === "FILE" ? " -r -F" : flag.value ? ` -x${offered(flag) && ` -a ${quoted(offered(flag))}`}` : "";
    return `-n ${quoted(condition)} -l ${name}${flag.short ? ` -s ${flag.short}` : ""}${value} -d ${quoted(flag.help)}`;
  });
}

const fish = (): string =>
  [
    `-n __fish_use_subcommand -a '${NAMES}'`,
    `-n '__fish_seen_subcommand_from completion' -f -a '${SHELLS}'`,
    ...fishLines(`not __fish_seen_subcommand_from ${NAMES}`, QUERY_FLAGS),
    ...Object.entries(COMMANDS).flatMap(([name, flags]) => fishLines(`__fish_seen_subcommand_from ${name}`, flags)),
  ]
    .map(line => `complete -c sqljsonpath ${line}\n`)
    .join("");

export async function completion(args: readonly string[]): Promise<number> {
  const [shell = "", extra] = parseArguments(args, COMMANDS.completion).positionals;
  const script = new Map(Object.entries({ bash, zsh, fish })).get(shell);
  if (!script || extra !== undefined) throw usage("completion takes bash, zsh or fish");
  await write(script());
  return 0;
}
