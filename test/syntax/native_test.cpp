#include "support/sandbox.hpp"
#include "support/shapes.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(native, Sandbox)

BOOST_AUTO_TEST_CASE(KeysAndDelimiters) {
  CheckRows(
      *this,
      {
          {"HOST=localhost\nPORT: 8080\n\t_a.b-1 \t= x\n", "HOST=localhost|PORT=8080|_a.b-1=x"},
          {"export A=1\nexport B\nexport = 2\n", "A=1|export=2"},
          {"# a\n  ; b\n#includes x\nA=\nB= \n", "A=|B="},
          {"9X=1\nwords here\nA@=1\nOK=1\n", "OK=1", "parse!@1:1 parse!@2:1 parse!@3:2"},
      });
  BOOST_TEST(Contains(Log(Parse("A\xE2\x80\x8B=1")), "U+200B"));
}

BOOST_AUTO_TEST_CASE(TheLastLineOfAnUnquotedCertificateIsNoKey) {
  const std::string wrapped = Repeat("Q", 64).append("\n");
  CheckRows(*this, {{wrapped + "zebra4==\nB=\n", "B=", "parse!@1:1 parse!@2:1"},
                    {wrapped + "ABC=1\n", "ABC=1", "parse!@1:1"},
                    {"oops\nABC=\n", "ABC=", "parse!@1:1"}});
}

BOOST_AUTO_TEST_CASE(Unquoted) {
  CheckRows(*this, {
                       {"A=x y \t\nB=a#b;c # d\nC=x\t; e\n", "A=x y|B=a#b;c|C=x"},
                       {R"(A=a\n\r\t\$\\ \# \; \x)", "A=a\n\r\t$\\ # ; \\x", "warning@1:4"},
                       {"A=pad\\ \nB=pad\\ \\   # c\nC=a\\ b\n", "A=pad |B=pad  |C=a\\ b"},
                       {"A=one \\\n  two\nB=dir\\\\\nC=1", "A=one \n  two|B=dir\\|C=1"},
                       {"A=x\\\n", "", "parse!@1:4"},
                       {"A=${\\\nrest\nB=1\n", "B=1", "parse!@1:3"},
                   });
}

BOOST_AUTO_TEST_CASE(Quoted) {
  CheckRows(*this, {
                       {R"(A="a\n\r\t\"\\\$X # ;" # c)", "A=a\n\r\t\"\\$X # ;"},
                       {"A=\"\"\nB='it''s $X \\n'\nC=\"x\ny\"\nD='x\ny'\n",
                        "A=|B=it's $X \\n|C=x\ny|D=x\ny"},
                       {"A=\"open\nB=\"two\"\nC=3\n", "B=two|C=3", "parse!@1:3"},
                       {"A=\"\nB=1\n", "B=1", "parse!@1:3"},
                       {"A='a' b\nB=\"a\"b\"\n", "", "parse!@1:7 parse!@2:6"},
                   });
}

BOOST_AUTO_TEST_CASE(TripleQuotesAndHeredocs) {
  CheckRows(*this, {
                       {"X=1\nA=\"\"\"\n\n$X\\n\n\"\"\"\nB='''$X'''\nC=\"\"\"\n\"\"\"\n",
                        "X=1|A=\n1\\n|B=$X|C="},
                       {"X=1\nA<<END\n $X $${X} $[1+1]\nEND \nEND\nB=<<'E' # c\n$X\nE",
                        "X=1|A= 1 ${X} 2\nEND |B=$X"},
                       {"A<<END\nok\n  ${}\n${}\nEND\nB=1\n", "B=1", "parse!@3:3 parse!@4:1"},
                       {"A<<END\nB=1\nC<<END\nD<<E\nx\nE\n", "B=1|D=x", "parse!@1:2 parse!@3:2"},
                       {"A='''x\nB=1\n", "B=1", "parse!@1:3"},
                       {"A<<\n", "", "parse!@1:2"},
                   });
}

BOOST_AUTO_TEST_CASE(ConstructsEndAtTheirMatchingBracket) {
  CheckRows(*this, {
                       {R"(A="${N:-a "b" # {c}}")", R"(A=a "b" # {c})"},
                       {"A=$[ 'a] #' ] # c", "A=a] #"},
                       {"A=$(echo \")\" (x) # y) # c", "A=$(echo \")\" (x) # y)", "command@1:3"},
                       {"A=5$ $4 $$X \\$X", "A=5$ $4 $X $X"},
                       {"A=\"${N\n}\"\nB=1", "B=1", "parse!@1:4"},
                       {"A=${N%x}\nB=${1}\n", "", "parse!@1:3 parse!@2:3"},
                   });
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
