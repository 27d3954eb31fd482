/* A desk calculator with variables and function calls: one statement a line. */

%{
#include <stdio.h>
#include "calculator.h"
%}

%union {
  double number;
  char *name;
  struct list *list;
}

%token <number> NUMBER "number"
%token <name> NAME "name"
%token LET "let"

%type <number> sum product factor atom sign
%type <list> arguments argument_list

%%

session
  : %empty
  | session statement '\n'
  | session error '\n'              { yyerrok; }
  ;

statement
  : %empty
  | sum                             { printf("%g\n", $sum); }
  | "let" NAME '=' sum              { assign($NAME, $sum); }
  ;

sum
  : product
  | sum[left] '+' product[right]    { $$ = $left + $right; }
  | sum[left] '-' product[right]    { $$ = $left - $right; }
  ;

product
  : factor
  | product[left] '*' factor[right] { $$ = $left * $right; }
  | product[left] '/' factor[right] { $$ = $left / $right; }
  ;

factor
  : sign atom                       { $$ = $sign * $atom; }
  ;

sign
  : %empty                          { $$ = 1; }
  | '-'                             { $$ = -1; }
  ;

atom
  : NUMBER
  | NAME                            { $$ = value_of($NAME); }
  | NAME '(' arguments ')'          { $$ = call($NAME, $arguments); }
  | '(' sum ')'                     { $$ = $sum; }
  ;

arguments
  : %empty                          { $$ = NULL; }
  | argument_list
  ;

argument_list
  : sum                             { $$ = append(NULL, $sum); }
  | argument_list[others] ',' sum   { $$ = append($others, $sum); }
  ;
