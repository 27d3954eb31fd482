/* Code that hides braces, quotes and section marks, and the rarer directives. */
%{
static const char *not_the_end = "%}"; /* nor %} this */ // nor %} this
%}
%require "3.8"
%glr-parser
%name-prefix="odd_"
%define parse.trace
%define parse.error verbose
%define api.value.type {struct { int number; }}
%param {int *depth} {char close}
%initial-action { close = '}'; }
%code requires { /* } */ }
%token <number> ONE 0x101, TWO 300 _("two") <std::map<int, decltype(p->q)>> TABLE
%left '+' "two"
%precedence HIGH
%destructor { puts("}"); } <*> <> ONE
%start strings comments;
#line 100 "elsewhere.y"
%%
strings [ result ] /* a comment before the colon */ :
    ONE { puts("\"}"); putchar('\''); putchar('"'); puts("\\"); puts("%%"); }
  | strings[left] '+' { puts("a } \
and another }"); } digraphs %prec HIGH

// No semicolon ends the rule above.
comments: { /* } ' */ } "two" { // } " \
  still the comment }
  } ;;
  | %?{ *depth < '}' } LATE strings %dprec 1 %merge <pick>

%token LATE;

digraphs: %empty { if (1) <% (void) (1 <<2); } }
  | <number>{ $$ = 1; }[typed] TABLE '{' digraphs '}' ';' '|' ':' '%'
%%
never: read;
