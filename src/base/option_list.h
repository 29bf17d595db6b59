/* Every option of the library, declared once. From this come option_id, the enums of choices, the
 * fields of rtmx_options, the checks in rtmx_options_set, and what rtmx_option_at tells the command
 * for its parser, its help and its completion.
 *
 *   FLAG(id, flag, family, field, ...)                 a bool
 *   CHOICE(id, flag, family, type, field, words, ...)  an enum; other words are refused when set
 *   NAME(id, flag, family, type, field, words, ...)    likewise, but its reader judges other text
 *   COUNT(id, flag, family, field, ...)                a uint32_t from .least to .most
 *   NUMBER(id, flag, family, ...)                      exact, and read with number_of_option
 *   TEXT(id, flag, family, field, ...)                 a string
 *   PATH(id, flag, family, field, ...)                 the name of a file that is read
 *
 * The rest of an entry sets members of rtmx_option. An option that is not given and has no .preset
 * is false, its NONE, 0 or NULL. Names and numbers are checked when they are used, because a sweep
 * takes lists and ranges of them. */
#ifndef RTMX_BASE_OPTION_LIST_H
#define RTMX_BASE_OPTION_LIST_H

/* clang-format off */

/* A family has a heading in the help, and the commands that take its options. */
#define OPTION_FAMILIES(X) \
    X(FOR_GAME,         "The game",     "solve|verify|classify|apply|convert|sweep|derive|plot|inspect") \
    X(FOR_SIZES,        "The game",     "solve|verify|classify|apply|convert|sweep|derive|plot|formulas|inspect") \
    X(FOR_TARGET,       "The question", "solve|verify|classify|apply|convert|sweep|derive|plot") \
    X(FOR_PROBLEM,      "The question", "solve|verify|apply|convert|sweep|derive|plot") \
    X(FOR_CONTRACT,     "The question", "solve|verify|apply|convert|sweep|plot") \
    X(FOR_DERIVE,       "The question", "verify|derive") \
    X(FOR_PICKING,      "The question", "solve|verify|apply|plot") \
    X(FOR_SIGNING,      "The question", "solve|verify") \
    X(FOR_ACCURACY,     "The question", "solve|verify|apply|sweep|plot") \
    X(FOR_ARITHMETIC,   "The question", "solve|apply|sweep|plot|formulas") \
    X(FOR_GIVEN_MATRIX, "The question", "apply|plot") \
    X(FOR_CLASSIFY,     "The question", "classify") \
    X(FOR_PLOT,         "The question", "plot") \
    X(FOR_ALL,          "The output",   "solve|verify|classify|apply|convert|sweep|derive|plot|formulas|inspect")

/* Those before OPTION_TARGET say what the game is. A result records them, in this order. */
#define OPTION_LIST(FLAG, CHOICE, NAME, COUNT, NUMBER, TEXT, PATH) \
    NAME(OPTION_GAME, "--game", FOR_GAME, generator, game, \
        NONE(GAME_NONE) WORD(GAME_CYCLICAL, "cyclical") WORD(GAME_SYMMETRICAL, "symmetrical") \
        WORD(GAME_CIRCULAR, "circular") WORD(GAME_TYCOON, "tycoon") \
        WORD(GAME_FUNCTIONAL, "functional") \
        WORD(GAME_FUNCTIONAL_PUBLISHED, "functional-published") \
        WORD(GAME_PUBLIC_GOODS, "public-goods") WORD(GAME_COINS, "coins") \
        WORD(GAME_REPEATED_PD, "repeated-pd"), \
        .argument = "NAME", .help = "generate a game") \
    NUMBER(OPTION_N, "-n", FOR_SIZES, \
        .argument = "N", .help = "the number of players") \
    NUMBER(OPTION_MULTIPLIER, "--multiplier", FOR_GAME, \
        .argument = "X", .preset = "2", .help = "of the pot in public-goods") \
    NUMBER(OPTION_SIZE, "--size", FOR_GAME, \
        .argument = "N", .preset = "3", .help = "the side of the board in coins") \
    NUMBER(OPTION_DISCOUNT, "--discount", FOR_GAME, \
        .argument = "X", .help = "of a Markov game", \
        .otherwise = "the file's; 0.96 in coins, 0.9 in repeated-pd") \
    NAME(OPTION_BASE, "--base", FOR_GAME, base_choice, base, \
        NONE(BASE_NONE) WORD(BASE_PD, "pd") WORD(BASE_CHICKEN, "chicken") \
        WORD(BASE_STAG_HUNT, "stag-hunt"), \
        .argument = "BASE", .preset = "pd", \
        .help = "the game on each edge, as R,S,T,P or by name; with a file, that file is a " \
                "network") \
    NUMBER(OPTION_C, "-c", FOR_SIZES, \
        .argument = "X", .preset = "3", .help = "what a cooperator gives") \
    NUMBER(OPTION_D, "-d", FOR_SIZES, \
        .argument = "X", .preset = "1", .help = "the temptation") \
    TEXT(OPTION_COOPERATOR, "--cooperator", FOR_GAME, cooperator, \
        .argument = "EXPR", .help = "a cooperator's reward, when k of n cooperate") \
    TEXT(OPTION_DEFECTOR, "--defector", FOR_GAME, defector, \
        .argument = "EXPR", .help = "a defector's reward") \
    TEXT(OPTION_PAYOFF, "--payoff", FOR_GAME, payoff, \
        .argument = "EXPR", \
        .help = "a player's reward, from its choice x and everyone's total, least and most") \
    TEXT(OPTION_CHOICES, "--choices", FOR_GAME, choices, \
        .argument = "LIST", .help = "what x may be, as in 0..20") \
    TEXT(OPTION_SET, "--set", FOR_GAME, set, \
        .argument = "NAME=VALUE", .help = "a parameter of the payoffs; it may be repeated") \
    CHOICE(OPTION_INPUT, "--input", FOR_GAME, input_choice, input, \
        NONE(INPUT_NONE) WORD(INPUT_NFG, "nfg") WORD(INPUT_CSV, "csv") WORD(INPUT_JSON, "json") \
        WORD(INPUT_NPY, "npy") WORD(INPUT_GAMUT, "gamut") WORD(INPUT_SCHELLING, "schelling") \
        WORD(INPUT_EDGES, "edges") WORD(INPUT_GAM, "gam") WORD(INPUT_GML, "gml") \
        WORD(INPUT_GRAPHML, "graphml") WORD(INPUT_PAJEK, "pajek") WORD(INPUT_MTX, "mtx") \
        WORD(INPUT_ADJACENCY, "adjacency") WORD(INPUT_ADJLIST, "adjlist") \
        WORD(INPUT_MARKOV, "markov") WORD(INPUT_GEXF, "gexf") WORD(INPUT_NODE_LINK, "node-link") \
        WORD(INPUT_PROFILES, "profiles") WORD(INPUT_LOG, "log") WORD(INPUT_GRID, "grid") \
        WORD(INPUT_MATRIX, "matrix") WORD(INPUT_MATRICES, "matrices") \
        WORD(INPUT_COUNTS, "counts"), \
        .argument = "FORMAT", .help = "the format or layout of the file") \
    CHOICE(OPTION_GUESS, "--guess", FOR_GAME, guess_choice, guess, \
        WORD(GUESS_YES, "yes") WORD(GUESS_NO, "no"), \
        .preset = "yes", .help = "with no, refuse a file that needs an assumption") \
    FLAG(OPTION_COSTS, "--costs", FOR_GAME, costs, \
        .help = "the numbers are costs, such as years in prison") \
    FLAG(OPTION_DIRECTED, "--directed", FOR_GAME, directed, \
        .help = "on the edge u v, only v earns") \
    FLAG(OPTION_UNDIRECTED, "--undirected", FOR_GAME, undirected, \
        .help = "both earn, whatever the file says") \
    TEXT(OPTION_EDGES, "--edges", FOR_GAME, edges, \
        .argument = "COLS", .help = "the columns of source, target and any weight") \
    CHOICE(OPTION_REPEATS, "--repeats", FOR_GAME, repeats_choice, repeats, \
        NONE(REPEATS_NONE) WORD(REPEATS_ONCE, "once") WORD(REPEATS_SUM, "sum"), \
        .help = "how a repeated edge counts", \
        .otherwise = "once, but sum where the format says so") \
    CHOICE(OPTION_CASE, "--case", FOR_GAME, case_choice, letter_case, \
        WORD(CASE_IGNORE, "ignore") WORD(CASE_KEEP, "keep"), \
        .preset = "ignore", .help = "in the names of a network") \
    CHOICE(OPTION_COUNT, "--count", FOR_GAME, count_choice, count, \
        NONE(COUNT_NONE) WORD(COUNT_TOTAL, "total") WORD(COUNT_OTHERS, "others"), \
        .help = "whom a Schelling diagram counts") \
    TEXT(OPTION_ACTIONS, "--actions", FOR_GAME, actions, \
        .argument = "COLS", .help = "the columns of actions, by name or number") \
    TEXT(OPTION_PAYOFFS, "--payoffs", FOR_GAME, payoffs, \
        .argument = "COLS", .help = "the columns of payoffs") \
    TEXT(OPTION_EPISODE, "--episode", FOR_GAME, episode, \
        .argument = "COLS", .help = "with a row for each player: what names one play") \
    TEXT(OPTION_PLAYER, "--player", FOR_GAME, player, \
        .argument = "COL", .help = "with such rows: the column of the player's seat") \
    CHOICE(OPTION_TALLY, "--tally", FOR_GAME, tally_choice, tally, \
        NONE(TALLY_NONE) WORD(TALLY_REPEATS, "repeats") WORD(TALLY_SUMS, "sums") \
        WORD(TALLY_IGNORE, "ignore"), \
        .help = "what a column of counts says about the payoffs of its row") \
    CHOICE(OPTION_PLAYER_AXIS, "--player-axis", FOR_GAME, player_axis_choice, player_axis, \
        NONE(PLAYER_AXIS_NONE) WORD(PLAYER_AXIS_FIRST, "first") WORD(PLAYER_AXIS_LAST, "last"), \
        .help = "where an array has its players") \
    FLAG(OPTION_SYMMETRIC, "--symmetric", FOR_GAME, symmetric, \
        .help = "pool the players, or read one matrix as the row player's payoffs") \
    NUMBER(OPTION_SNAP, "--snap", FOR_GAME, \
        .argument = "TOL", .help = "read each number as the simplest fraction near it") \
    NUMBER(OPTION_CONFIDENCE, "--confidence", FOR_GAME, \
        .argument = "P|none", .preset = "0.95", .help = "of the range that samples allow") \
    NUMBER(OPTION_TOLERANCE, "--tolerance", FOR_GAME, \
        .argument = "X", .help = "every payoff may be out by this much") \
    CHOICE(OPTION_SEPARATOR, "--separator", FOR_GAME, separator_choice, separator, \
        NONE(SEPARATOR_NONE) WORD(SEPARATOR_COMMA, "comma") WORD(SEPARATOR_SEMICOLON, "semicolon") \
        WORD(SEPARATOR_TAB, "tab") WORD(SEPARATOR_SPACE, "space"), \
        .argument = "NAME", .help = "between cells") \
    CHOICE(OPTION_DECIMAL, "--decimal", FOR_GAME, decimal_choice, decimal, \
        NONE(DECIMAL_NONE) WORD(DECIMAL_POINT, "point") WORD(DECIMAL_COMMA, "comma"), \
        .help = "the decimal mark") \
    CHOICE(OPTION_HEADER, "--header", FOR_GAME, header_choice, header, \
        NONE(HEADER_NONE) WORD(HEADER_YES, "yes") WORD(HEADER_NO, "no"), \
        .help = "whether the first row is a header") \
    CHOICE(OPTION_COMMENTS, "--comments", FOR_GAME, comments_choice, comments, \
        NONE(COMMENTS_NONE) WORD(COMMENTS_YES, "yes") WORD(COMMENTS_NO, "no"), \
        .help = "whether a line such as #red blue is a comment") \
    \
    TEXT(OPTION_TARGET, "--target", FOR_TARGET, target, \
        .argument = "PROFILE", .help = "as in DCC, Up,Left or C*60,D*40; or optimum", \
        .otherwise = "the optimum; in a network, all C") \
    PATH(OPTION_POLICY, "--policy", FOR_PROBLEM, policy, \
        .argument = "FILE", .help = "the target in each state of a Markov game") \
    CHOICE(OPTION_CONCEPT, "--concept", FOR_PROBLEM, concept_choice, equilibrium, \
        WORD(CONCEPT_DOMINANT, "dominant") WORD(CONCEPT_NASH, "nash"), \
        .preset = "dominant", .help = "what the target is to be") \
    NUMBER(OPTION_MARGIN, "--margin", FOR_PROBLEM, \
        .argument = "X", .preset = "0", \
        .help = "what every deviation must cost; 5% is a share of the greatest temptation") \
    TEXT(OPTION_VARY, "--vary", FOR_DERIVE, vary, \
        .argument = "NAME=FROM..TO", .help = "the parameter of the formulas, and its range") \
    FLAG(OPTION_EXCESS, "--excess", FOR_CONTRACT, excess, \
        .help = "let shares sum to less than 1") \
    FLAG(OPTION_ROBUST, "--robust", FOR_CONTRACT, robust, \
        .help = "answer for the worst game that uncertain payoffs allow") \
    TEXT(OPTION_LAWYER, "--lawyer", FOR_PICKING, lawyer, \
        .argument = "W:W...|equal", .help = "pay the excess out by these weights") \
    CHOICE(OPTION_PICK, "--pick", FOR_PICKING, pick_choice, pick, \
        WORD(PICK_VERTEX, "vertex") WORD(PICK_ENTROPY, "entropy") WORD(PICK_KEEP, "keep"), \
        .preset = "vertex", .help = "which optimal matrix") \
    CHOICE(OPTION_FEES, "--fees", FOR_SIGNING, fee_choice, fees, \
        NONE(FEES_NONE) WORD(FEES_EQUAL, "equal") WORD(FEES_LEAST, "least") \
        WORD(FEES_SHAPLEY, "shapley"), \
        .help = "add payments on signing, which share out the gain over the status quo") \
    TEXT(OPTION_STATUS_QUO, "--status-quo", FOR_SIGNING, status_quo, \
        .argument = "PROFILE", .help = "what is played with no contract", \
        .otherwise = "mutual defection, or the worst pure equilibrium") \
    NUMBER(OPTION_WITHIN, "--within", FOR_ACCURACY, \
        .argument = "TOL|auto", .help = "allow proved bounds on g*, if the exact answer is long") \
    CHOICE(OPTION_ARITH, "--arith", FOR_ARITHMETIC, arith_choice, arith, \
        WORD(ARITH_AUTO, "auto") WORD(ARITH_EXACT, "exact") WORD(ARITH_MPFR, "mpfr"), \
        .preset = "auto", .help = "mpfr alone is approximate") \
    COUNT(OPTION_PRECISION, "--precision", FOR_ARITHMETIC, precision, \
        .argument = "BITS", .least = 53, .most = LIMIT_PRECISION, .preset = "128", \
        .help = "where MPFR starts") \
    CHOICE(OPTION_WELFARE, "--welfare", FOR_CLASSIFY, welfare_choice, welfare, \
        WORD(WELFARE_UTILITARIAN, "utilitarian") WORD(WELFARE_MAXIMIN, "maximin"), \
        .argument = "NAME", .preset = "utilitarian", .help = "the measure of welfare") \
    NUMBER(OPTION_EXCHANGE, "--exchange", FOR_GIVEN_MATRIX, \
        .argument = "S", .help = "each keeps S, and shares the rest equally") \
    PATH(OPTION_MATRIX, "--matrix", FOR_GIVEN_MATRIX, matrix, \
        .argument = "FILE", .help = "use these transfers, with a row for each payer") \
    CHOICE(OPTION_KIND, "--kind", FOR_PLOT, drawing_choice, drawing, \
        WORD(DRAW_AUTO, "auto") WORD(DRAW_MATRIX, "matrix") WORD(DRAW_DIAGRAM, "schelling"), \
        .preset = "auto", .help = "what to draw; auto is a small network as a graph, or else matrix") \
    \
    CHOICE(OPTION_FORMAT, "--format", FOR_ALL, format_choice, format, \
        NONE(FORMAT_NONE) WORD(FORMAT_TEXT, "text") WORD(FORMAT_JSON, "json") \
        WORD(FORMAT_CSV, "csv") WORD(FORMAT_LATEX, "latex") WORD(FORMAT_DOT, "dot") \
        WORD(FORMAT_NFG, "nfg") WORD(FORMAT_NPY, "npy") WORD(FORMAT_LP, "lp") \
        WORD(FORMAT_SVG, "svg"), \
        .argument = "FORMAT", .help = "what to write") \
    COUNT(OPTION_DIGITS, "--digits", FOR_ALL, digits, \
        .argument = "N", .least = 1, .most = LIMIT_PLACES, .help = "decimal places") \
    COUNT(OPTION_THREADS, "--threads", FOR_ALL, threads, \
        .argument = "N", .least = 1, .most = LIMIT_THREADS, .help = "the most to use", \
        .otherwise = "one for each core") \
    FLAG(OPTION_VERBOSE, "--verbose", FOR_ALL, verbose, \
        .help = "report rounds, pivots, precision and time")

/* Where a command has a default of its own, and takes only some of the words. */
#define OPTION_VARIANTS(X) \
    X("solve",    OPTION_FORMAT, "text",    "text|json|csv|latex|dot") \
    X("verify",   OPTION_FORMAT, "text",    "text|json") \
    X("inspect",  OPTION_FORMAT, "text",    "text|json") \
    X("classify", OPTION_FORMAT, "text",    "text|json|csv|latex") \
    X("apply",    OPTION_FORMAT, "text",    "text|json|csv|latex|nfg|npy") \
    X("convert",  OPTION_FORMAT, "nfg",     "nfg|csv|json|npy|lp") \
    X("sweep",    OPTION_FORMAT, "text",    "text|json|csv|latex|svg") \
    X("derive",   OPTION_FORMAT, "text",    "text|json|latex|svg") \
    X("plot",     OPTION_FORMAT, "svg",     "svg") \
    X("formulas", OPTION_FORMAT, "text",    "text|json|csv|latex") \
    X("formulas", OPTION_N,      "2..10",   NULL) \
    X("formulas", OPTION_C,      "3,7/2,7", NULL) \
    X("formulas", OPTION_D,      "2/3,1",   NULL)

/* clang-format on */

#endif
