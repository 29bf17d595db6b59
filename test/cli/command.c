/* The command as a process: its arguments, its files, and its ways of ending. */
#include "support.h"

static const char *const MISUSES[][2] = {
    {"", "Usage"},
    {"frobnicate", "not a command"},
    {"solve", "no game"},
    {"solve --frobnicate", "unknown option"},
    {"solve data/chicken.nfg --target", "needs a value"},
    {"solve data/chicken.nfg --excess=1", "takes no value"},
    {"solve data/chicken.nfg --welfare maximin", "no meaning"},
    {"solve data/chicken.nfg --game tycoon -n 3", "one or the other"},
    {"solve --game tycoon", "-n"},
    {"solve --game tycoon -n 1", "from 2"},
    {"solve --game cyclic -n 3", "cyclical"},
    {"solve nowhere.nfg", "rtmx: nowhere.nfg: cannot be read"},
    {"solve data", "cannot be read"},
    {"solve /dev/zero", "not text"},
    {"classify data/chicken.nfg data/chicken.nfg", "too many"},
    {"verify", "must be given"},
    {"verify - -", "both"},
    {"solve \"$(printf 'a\\033b')\"", "a\\x1bb"},
    {"\"$(printf 'a\\033b')\"", "a?b"}};

START_TEST(misuse_is_status_2) {
    const outcome run = shell("rtmx %s", MISUSES[_i][0]);
    ck_assert_int_eq(run.status, 2);
    ck_assert_str_eq(run.out, "");
    assert_contains(run.err, MISUSES[_i][1]);
}
END_TEST

static const char *const COMMANDS[] = {"solve",    "verify", "classify", "apply",  "convert",
                                       "formulas", "sweep",  "plot",     "inspect"};

START_TEST(help_has_an_example_that_runs) {
    assert_contains(shell("rtmx --help").out, format("\n  %s ", COMMANDS[_i]));
    const outcome run = shell("example=$(rtmx %s --help | sed -n '/^Example/{n;p;}'); echo "
                              "\"$example\"; eval \"$example\"",
                              COMMANDS[_i]);
    ck_assert_msg(run.status == 0, "%s", run.err);
    assert_contains(run.out, format("rtmx %s", COMMANDS[_i]));
}
END_TEST

START_TEST(help_starts_with_the_question) {
    ck_assert_str_eq(shell("rtmx solve --help | grep '^The '").out,
                     "The question:\nThe game:\nThe output:\n");
}
END_TEST

static const char *const NUMBERED[] = {
    "a0,a1,r1,r2\nC,C,3,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n",
    "a1,a2,r0,r1\nC,C,3,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n",
    "a0,a1,r2,r1\nC,C,3,3\nC,D,4,0\nD,C,0,4\nD,D,1,1\n",
    "a0,a1,r1,r0\nC,C,3,3\nC,D,4,0\nD,C,0,4\nD,D,1,1\n",
    "action_0,action_1,reward_1,reward_2\nC,C,3,3\nC,D,0,4\nD,C,4,0\nD,D,1,1\n",
    "a0,a1,r\nC,C,\"(3, 3)\"\nC,D,\"(0, 4)\"\nD,C,\"(4, 0)\"\nD,D,\"(1, 1)\"\n"};

START_TEST(actions_and_payoffs_may_count_from_different_numbers) {
    put_file("numbered.csv", NUMBERED[_i], strlen(NUMBERED[_i]));
    ck_assert_str_eq(shell("rtmx solve numbered.csv --format csv").out, "3/4,1/4\n1/4,3/4\n");
}
END_TEST

START_TEST(the_manual_has_every_option) {
    const outcome run =
        shell("for o in $(rtmx %s --help | sed -n 's/^  -\\([-a-z]*\\).*/\\1/p'); do "
              "grep -q -e \"^.It Fl $o\\b\" $ROOT/man/rtmx.1 && echo . || echo missing $o; done",
              COMMANDS[_i]);
    assert_contains(run.out, ".\n.\n.\n");
    ck_assert_msg(!strstr(run.out, "missing"), "%s", run.out);
}
END_TEST

/* What stands in the help from an option's flag up to the next option. */
static const char *entry_of(const char *help, const char *flag) {
    const char *start = strstr(help, format("\n  %s ", flag));
    ck_assert_msg(start, "%s is not in the help", flag);
    const char *end = strstr(start + 1, "\n  -");
    return format("%.*s", (int)(end ? (size_t)(end - start) : strlen(start)), start);
}

START_TEST(help_shows_what_is_declared) {
    const char *help = shell("rtmx %s --help", COMMANDS[_i]).out;
    rtmx_options *options = options_of("", NULL);
    rtmx_option option;
    size_t k = 0;
    for (; rtmx_option_at(&option, COMMANDS[_i], k); k++) {
        const char *entry = entry_of(help, option.flag);
        if (option.preset)
            assert_contains(entry, format("(default %s)", option.preset));
        else
            ck_assert_msg(!strstr(entry, "(default "), "%s", entry);
        ck_assert_int_eq(rtmx_options_set(options, option.name, option.preset, NULL), RTMX_OK);
    }
    ck_assert_uint_gt(k, 3);
    ck_assert_str_eq(
        shell("rtmx %s --help | sed -n '/^The/,$p' | grep '.\\{81\\}'", COMMANDS[_i]).out, "");
}
END_TEST

START_TEST(every_option_has_a_command_and_a_place_in_the_manual) {
    const char *helps = shell("for c in $(rtmx --help | sed -n '/^Usage/,/^GAME/s/^  \\([a-z]*\\) "
                              ".*/\\1/p'); do rtmx $c --help; done")
                            .out;
    const char *manual = file_text("man/rtmx.1");
    rtmx_option option;
    for (size_t k = 0; rtmx_option_at(&option, NULL, k); k++) {
        entry_of(helps, option.flag);
        const char *item = format("\n.It Fl %s", option.flag + 1);
        ck_assert_msg(strstr(manual, format("%s ", item)) || strstr(manual, format("%s\n", item)),
                      "%s is not in rtmx.1", option.flag);
    }
    ck_assert(!rtmx_option_at(&option, "frobnicate", 0));
    ck_assert(!rtmx_option_at(NULL, NULL, 0));
}
END_TEST

/* A command, the rest of its line, an option, and a value that changes the output. */
static const char *const DEFAULTS[][4] = {
    {"convert", "--game public-goods -n 3 --format csv", "--multiplier", "5/2"},
    {"convert", "--game tycoon -n 3 --format csv", "--base", "chicken"},
    {"convert", "--game tycoon -n 3 --format csv", "-c", "4"},
    {"convert", "--game functional -n 3 --format csv", "-c", "4"},
    {"convert", "--game tycoon -n 3 --format csv", "-d", "2"},
    {"convert", "cased.edges --format csv --quiet", "--case", "keep"},
    {"convert", "data/chicken.nfg", "--format", "csv"},
    {"solve", "data/chicken.nfg", "--format", "csv"},
    {"solve", "data/chicken.nfg", "--concept", "nash"},
    {"solve", "data/chicken.nfg", "--margin", "1/10"},
    {"solve", "data/chicken.nfg --format json", "--pick", "keep"},
    {"solve", "data/chicken.nfg", "--arith", "mpfr"},
    {"solve", "data/chicken.nfg --arith mpfr --digits 60", "--precision", "256"},
    {"classify", "data/chicken.nfg", "--welfare", "maximin"},
    {"plot", "--game symmetrical -n 3", "--kind", "schelling"},
    {"formulas", "-c 3 -d 1", "-n", "2..9"},
    {"formulas", "-n 2", "-c", "3"},
    {"formulas", "-n 2", "-d", "1"}};

START_TEST(the_default_shown_is_in_force) {
    const char *const *row = DEFAULTS[_i];
    const char *shown = strstr(entry_of(shell("rtmx %s --help", row[0]).out, row[2]), "(default ");
    ck_assert_ptr_nonnull(shown);
    shown += strlen("(default ");
    const char *line = format("rtmx %s %s", row[0], row[1]);
    const outcome plain = shell("printf 'a b\\nA c\\n' > cased.edges; %s", line);
    ck_assert_msg(plain.status == 0, "%s", plain.err);
    const outcome same = shell("%s %s %.*s", line, row[2], (int)strcspn(shown, ")"), shown);
    const outcome other = shell("%s %s %s", line, row[2], row[3]);
    ck_assert_msg(strcmp(plain.out, same.out) == 0, "%s is not as shown", row[2]);
    ck_assert_msg(other.status == 0 && strcmp(plain.out, other.out) != 0, "%s is idle", row[2]);
}
END_TEST

START_TEST(options_in_every_spelling) {
    ck_assert_str_eq(shell("rtmx --version").out, "rtmx " RTMX_VERSION "\n");
    ck_assert_str_eq(shell("rtmx solve -n2 --format=csv --game cyclical -d=2").out,
                     "3/5,2/5\n2/5,3/5\n");
    ck_assert_str_eq(shell("cp data/chicken.nfg ./-x; rtmx solve --format csv -- -x").out,
                     "2/3,1/3\n1/3,2/3\n");
    ck_assert_str_eq(shell("cat data/chicken.nfg | rtmx solve - -o m.csv; cat m.csv").out,
                     "2/3,1/3\n1/3,2/3\n");
    ck_assert_str_eq(shell("rtmx solve data/harvest.csv --quiet").err, "");
}
END_TEST

START_TEST(verify_needs_only_the_game_and_the_result) {
    ck_assert_int_eq(shell("rtmx solve data/village.edges --base 3,0,5,1 --directed --margin 0 "
                           "--concept nash -o r.json; "
                           "rtmx verify data/village.edges r.json")
                         .status,
                     0);
    ck_assert_int_eq(
        shell("rtmx verify data/village.edges r.json --base 3,0,5,1 --directed").status, 0);
    ck_assert_int_eq(shell("rtmx verify data/village.edges r.json --base pd").status, 1);
    ck_assert_int_eq(
        shell("rtmx solve --game functional -n 4 -o r.json; rtmx verify r.json").status, 0);
    ck_assert_int_eq(shell("rtmx convert --game functional -n 4 | rtmx verify - r.json").status, 0);
    const outcome other =
        shell("rtmx verify --game functional-published -n 4 r.json --format json");
    ck_assert_int_eq(other.status, 1);
    assert_contains(other.out, "\"verified\": false");
}
END_TEST

START_TEST(a_failure_never_harms_the_output_file) {
    ck_assert_int_eq(
        shell("echo old > out; chmod 640 out; ln -s out link; rtmx solve nowhere -o link").status,
        2);
    ck_assert_int_eq(shell("ulimit -f 1; rtmx convert --game functional -n 12 -o link").status, 3);
    ck_assert_str_eq(shell("cat out; ls -A | grep rtmx").out, "old\n");
    ck_assert_str_eq(
        shell("rtmx solve data/chicken.nfg --format csv -o link; cat out; ls -l out | cut -c 1-10")
            .out,
        "2/3,1/3\n1/3,2/3\n-rw-r-----\n");
    ck_assert_int_eq(shell("rtmx solve data/chicken.nfg -o no/such/folder").status, 3);
    ck_assert_int_eq(
        shell("cp data/chicken.nfg g; rtmx convert g --format json -o g && rtmx solve g").status,
        0);
}
END_TEST

START_TEST(a_full_disk_and_a_closed_pipe_are_status_3) {
#ifdef __linux__
    ck_assert_int_eq(shell("rtmx solve data/chicken.nfg > /dev/full").status, 3);
    ck_assert_int_eq(shell("rtmx solve data/chicken.nfg -o /dev/full").status, 3);
    ck_assert_int_eq(shell("rtmx --help > /dev/full").status, 3);
#endif
    assert_contains(
        shell("{ rtmx convert --game functional -n 24; echo status $? >&2; } | head -c 1").err,
        "status 3");
}
END_TEST

/* The command waits on a pipe, so the signal always arrives in the middle of its work. */
START_TEST(a_signal_leaves_no_file) {
    const outcome run = shell("mkfifo in; rtmx solve in -o out & exec 3> in; ls -A | grep -c "
                              "rtmx-; kill $!; wait $!; echo $?; "
                              "ls -A | grep -c -e rtmx- -e ^out");
    ck_assert_str_eq(run.out, "1\n143\n0\n");
}
END_TEST

#ifdef CAN_CAP_MEMORY
START_TEST(running_out_of_memory_is_status_3) {
    const outcome run =
        shell("ulimit -v 100000; rtmx solve --game tycoon -n 5000000 -o out; echo $?; "
              "rtmx solve --game public-goods -n 10000000 -o out; echo $?; ls -A | grep -c -e "
              "rtmx- -e ^out");
    ck_assert_str_eq(run.out, "3\n3\n0\n");
    assert_contains(run.err, "out of memory");
}
END_TEST
#endif

/* What is offered for the last of the words, with a bar after each choice. */
static const char *completed(const char *words) {
    return shell("bash -c '. $ROOT/src/packaging/completion.bash; COMP_WORDS=(rtmx \"$@\"); "
                 "COMP_CWORD=$#; _rtmx; printf \"%%s|\" \"${COMPREPLY[@]}\"' bash %s",
                 words)
        .out;
}

START_TEST(completion_offers_commands_options_and_values) {
    ck_assert_str_eq(completed("s"), "solve|sweep|");
    ck_assert_str_eq(completed("solve --pi"), "--pick|");
    ck_assert_str_eq(completed("solve --excess --q"), "--quiet|");
    ck_assert_str_eq(completed("solve --pick e"), "entropy|");
    ck_assert_str_eq(completed("solve --pick = e"), "entropy|");
    ck_assert_str_eq(completed("solve --pick ="), "vertex|entropy|keep|");
    ck_assert_str_eq(completed("solve --lawyer ''"), "equal|");
    ck_assert_str_eq(completed("apply --matrix ''"), "|");
    ck_assert_str_eq(completed("convert --format n"), "nfg|npy|");
    ck_assert_str_eq(completed("plot --game f"), "functional|functional-published|");
}
END_TEST

START_TEST(completion_offers_what_is_declared) {
    const char *flags = format("|%s", completed(format("%s -", COMMANDS[_i])));
    rtmx_option option;
    for (size_t k = 0; rtmx_option_at(&option, COMMANDS[_i], k); k++) {
        assert_contains(flags, format("|%s|", option.flag));
        if (option.words)
            ck_assert_str_eq(completed(format("%s %s ''", COMMANDS[_i], option.flag)),
                             format("%s|", option.words));
    }
}
END_TEST

/* Under a limit the command leaves every block to malloc. The result is longer than any buffer. */
START_TEST(the_allocator_does_not_change_a_result) {
    const outcome o =
        shell("seq 3000 | awk '{ print $1, int($1 / 3), $1 %% 7 + 1 }' >tree.edges; "
              "set -- tree.edges --base pd --format json; rtmx solve \"$@\" --threads 4 >a && "
              "(ulimit -d 999999999999; rtmx solve \"$@\" >b) && cmp a b && rtmx verify $1 a");
    ck_assert_msg(o.status == 0, "%s", o.err);
}
END_TEST

TESTS(command) {
    ADD(help_starts_with_the_question);
    ADD_EACH(actions_and_payoffs_may_count_from_different_numbers, NUMBERED);
    ADD(the_allocator_does_not_change_a_result);
    ADD_EACH(misuse_is_status_2, MISUSES);
    ADD_EACH(help_has_an_example_that_runs, COMMANDS);
    ADD_EACH(the_manual_has_every_option, COMMANDS);
    ADD_EACH(help_shows_what_is_declared, COMMANDS);
    ADD(every_option_has_a_command_and_a_place_in_the_manual);
    ADD_EACH(the_default_shown_is_in_force, DEFAULTS);
    ADD(options_in_every_spelling);
    ADD(verify_needs_only_the_game_and_the_result);
    ADD(a_failure_never_harms_the_output_file);
    ADD(a_full_disk_and_a_closed_pipe_are_status_3);
    ADD(a_signal_leaves_no_file);
#ifdef CAN_CAP_MEMORY
    ADD(running_out_of_memory_is_status_3);
#endif
    ADD(completion_offers_commands_options_and_values);
    ADD_EACH(completion_offers_what_is_declared, COMMANDS);
}
