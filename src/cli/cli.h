/* The command. It uses the library only through rtmx.h. */
#ifndef RTMX_CLI_CLI_H
#define RTMX_CLI_CLI_H

#include "rtmx.h"

enum { EXIT_YES, EXIT_NO, EXIT_BAD_INPUT, EXIT_RESOURCES, EXIT_FAULT };

/* A file that an option names as an input. */
typedef struct {
    const char *option, *path;
} named_file;

typedef struct {
    rtmx_options *options;
    const char **paths;
    size_t count;
    named_file *inputs;
    size_t input_count;
    const char *output, *format; /* the values of these options, or NULL */
    bool quiet, batch;
    bool has_tolerance; /* for bounds on g* */
    bool writes_game;
    bool some_failed; /* of many games, though the output is whole */
    FILE *out;
    char **words; /* of the command line, after the program's name */
    int word_count;
    FILE *offers; /* a stream into `offered`, once there is any */
    char *offered;
    size_t offered_size;
    rtmx_error error;
} invocation;

typedef struct {
    const char *name, *arguments, *summary, *example;
    size_t least_paths, most_paths;
    /* False if the answer is no. A failure is left in the invocation's error. */
    bool (*run)(invocation *call);
} command;

/* Ends with a NULL name. */
extern const command COMMANDS[];

/* ---- options.c: those of the library, and then the command's own ---- */

typedef struct {
    rtmx_option about;
    void (*set)(invocation *call, const char *value); /* NULL for one of the library's */
} cli_option;

/* Gives one of the options of a command, or of all commands for NULL. False past the last. */
bool cli_option_at(cli_option *option, const command *chosen, size_t index);

/* False after an error, which is left in the invocation. */
bool cli_option_set(invocation *call, const cli_option *option, const char *value);

/* ---- arguments.c ---- */

typedef enum { ARGUMENTS_GOOD, ARGUMENTS_HELP, ARGUMENTS_BAD } arguments_outcome;

arguments_outcome arguments_read(invocation *call, const command *chosen, int count, char **words);

/* Copies as much of a word as fits, with a question mark for anything but plain text. */
void plain_text(char *plain, size_t size, const char *word);

/* Records an error in the invocation, with anything but plain text in the words left out. */
void refuse(invocation *call, rtmx_code code, const char *before, const char *word,
            const char *after);

/* ---- extension.c ---- */

/* With -o and no --format, the file's extension chooses among the command's formats. Warns of one
 * that is not among them. */
void format_from_output(invocation *call, const command *chosen);

/* ---- help.c ---- */

void help_overview(FILE *out);
void help_command(FILE *out, const command *chosen);

/* ---- allocator.c ---- */

/* Gives GMP an allocator that is quick for the calling thread, and that exits if memory runs out.
 */
void allocator_install(void);

/* ---- process.c: the terminal and signals ---- */

void process_start(void);
void process_watch(invocation *call);
void process_end(void);
_Noreturn void process_out_of_memory(void);

/* A line on standard error, in place of the progress line. */
void process_say(const char *text);

/* ---- offers.c: the ways to read an ambiguous file, as commands to paste ---- */

/* Has the library's offers kept, each as these words with its options added. */
void offers_watch(invocation *call, int count, char **words);

/* Writes them below the error, and frees them. */
void offers_say(invocation *call);

/* ---- output.c ---- */

bool output_open(invocation *call);

/* Puts the file in place if it is to be kept, and otherwise leaves things as they were. */
void output_close(invocation *call, bool keep);

/* Removes any unfinished file. It is safe in a signal handler. */
void output_abandon(void);

#endif
