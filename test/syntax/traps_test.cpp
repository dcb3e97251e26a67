#include "support/sandbox.hpp"

namespace dotenv::test {
BOOST_FIXTURE_TEST_SUITE(traps, Sandbox)

BOOST_AUTO_TEST_CASE(TrapsWarn) {
  CheckRows(*this,
            {
                {"A=\"k9$tiger\"", "A=k9", "warning@1:6"},
                {"DB_PASSWORD=pa$$word", "DB_PASSWORD=pa$word", "warning@1:15"},
                {"A=${N:-${B}}", "A=${B}", "warning@1:3"},
                {"A=#fff", "A=", "warning@1:3"},
                {"A=a ;b", "A=a", "warning@1:5"},
                {"A=[x #1]", "A=[x", "warning@1:6"},
                {R"(A="E:\apps")", "A=E:apps", "warning@1:6"},
                {R"(A=C:\Program Files\nodejs)", "A=C:\\Program Files\nodejs", "warning@1:19"},
                {R"(A=.\temp)", "A=.\temp", "warning@1:4"},
                {"A=x\\\nB=1\n", "A=x\nB=1", "warning@1:4"},
                {"A=“x”", "A=“x”", "warning@1:3"},
                {"A=x\xC2\xA0\n", "A=x\xC2\xA0", "warning@1:4"},
                {"A=${N:=x}", "A=x", "warning@1:3"},
            });
}

BOOST_AUTO_TEST_CASE(EachTrapHasAQuietSpelling) {
  CheckRows(
      *this,
      {
          {"DB_PASSWORD='pa$$word$x'\nB='#fff'\nC=a ; b\n", "DB_PASSWORD=pa$$word$x|B=#fff|C=a"},
          {R"(A=C:\\temp)"
           "\n"
           R"(B="Note:\nx")",
           "A=C:\\temp|B=Note:\nx"},
          {"A=it's # fine\nB=\"“x”\"\nC=${N:-\\${B}}\nD=${N:-}", "A=it's|B=“x”|C=${B}|D="},
      });
}

BOOST_AUTO_TEST_CASE(BackslashesWithoutQuotes) {
  CheckRows(*this, {
                       {R"(USER=CORP\tom)", "USER=CORP\tom", "warning@1:10"},
                       {R"(SA={"k":"a\nb\r"})", "SA={\"k\":\"a\nb\r\"}", "warning@1:11"},
                       {R"(A=${N:-CORP\rob})", "A=CORP\rob", "warning@1:12"},
                       {R"(A=\\nas\public)", R"(A=\nas\public)", "warning@1:3"},
                       {R"(A=\d+\\)", R"(A=\d+\)", "warning@1:6"},
                       {R"(API_TOKEN=x7\\k2)", R"(API_TOKEN=x7\k2)", "warning@1:13"},
                       {R"(API_TOKEN=x\\y\z)", R"(API_TOKEN=x\y\z)", "warning@1:12"},
                       {R"(A=C:\\temp\\new\#1)", R"(A=C:\temp\new#1)"},
                       {R"(A=CORP\alice)", R"(A=CORP\alice)"},
                       {R"(API_TOKEN="x7\\k2\n")", "API_TOKEN=x7\\k2\n"},
                       {R"(A=$[ 'a\nb' ])", "A=a\nb"},
                       {R"(A=$(tr -d '\n'))", "A=$(tr -d '\n')", "command@1:3"},
                   });
}

BOOST_AUTO_TEST_CASE(ABackslashBeforeADollarSign) {
  variables["N"] = "n";
  CheckRows(*this, {
                       {R"(A=E:\${N})", "A=E:${N}", "warning@1:5"},
                       {R"(A="E:\\logs\$N")", R"(A=E:\logs$N)", "warning@1:12"},
                       {R"(A=${N}\${N})", "A=n${N}", "warning@1:7"},
                       {R"(A=$N\$N)", "A=n$N", "warning@1:5"},
                       {R"(A=logs\app\${N})", R"(A=logs\app${N})", "warning@1:11"},
                       {"A<<E\n\\${N}\nE", "A=\\n", "warning@2:1"},
                       {R"(A="""costs \$5""")", R"(A=costs \$5)", "warning@1:12"},
                       {R"(A=E:\\${N}\\\$N)", R"(A=E:\n\$N)"},
                       {R"(A="\${N}\${N} pa\$word ${N} \$N")", "A=${N}${N} pa$word n $N"},
                       {"A<<E\ncd C:\\Program Files\\${N}\n^a\\$ $${N} $[ '\\' ]${N}\nE",
                        "A=cd C:\\Program Files\\n\n^a\\$ ${N} \\n"},
                       {R"(A="C:\\bin; echo \$N")", R"(A=C:\bin; echo $N)"},
                       {R"(A="""${N}\${N}\${N}""")", R"(A=n\n\n)"},
                       {"A<<'E'\n\\${N}\nE", "A=\\${N}"},
                   });
}

BOOST_AUTO_TEST_CASE(AColonThatIsNoDelimiter) {
  CheckRows(
      *this,
      {
          {"Logging:Level=Debug", "Logging=Level=Debug", "warning@1:8"},
          {"export Servers:0:Host.Name = x", "Servers=0:Host.Name = x", "warning@1:15"},
          {"Db:Name=", "Db=Name=", "warning@1:3"},
          {"Db:Name: x", "Db=Name: x", "warning@1:3"},
          {"URL=\nhttps://h/x", "URL=|https=//h/x", "warning@2:6"},
          {"jdbc:mysql://h/x", "jdbc=mysql://h/x", "warning@1:5"},
          {R"(D:\apps)", R"(D=\apps)", "warning@1:2"},
          {"URL:http://h/x?a=b\nAT:12:30\nOPTS:-Da=b", "URL=http://h/x?a=b|AT=12:30|OPTS=-Da=b"},
          {"A: b=c\nB:YWJjZA==\nC:YWJjZGU=", "A=b=c|B=YWJjZA==|C=YWJjZGU="},
      });
}

BOOST_AUTO_TEST_CASE(Backticks) {
  CheckRows(*this, {
                       {"A=`id -u`\n", "A=`id -u`", "warning@1:3"},
                       {"A = `x` # c", "A=`x`", "warning@1:5"},
                       {"A=`a #b`", "A=`a", "warning@1:6"},
                       {"A='`x`'\nB=`\nC=use `x`\nD=it`s # c\n", "A=`x`|B=`|C=use `x`|D=it`s"},
                   });
}

BOOST_AUTO_TEST_CASE(QuotesThatSwallowAssignments) {
  CheckRows(*this, {
                       {"A=\"oops\nB=1\nSIZE=24\"", "A=oops\nB=1\nSIZE=24", "warning@1:3"},
                       {"A='oops\n\nexport B = 1\n# the users'",
                        "A=oops\n\nexport B = 1\n# the users", "warning@1:3"},
                       {"A=\"QUJD\nRA==\n-----END\"\nB='QUJD\nREU='",
                        "A=QUJD\nRA==\n-----END|B=QUJD\nREU="},
                       {"A=\"\"\"\nB=1\n\"\"\"\nC=\"x\\nD=1\"", "A=B=1|C=x\nD=1"},
                   });
}

BOOST_AUTO_TEST_CASE(ASecretThatIsCutOrRewritten) {
  variables["N"] = "n";
  CheckRows(*this, {
                       {"DB_PASSWORD=abc #def", "DB_PASSWORD=abc", "warning@1:17"},
                       {"DB_PASSWORD = #def", "DB_PASSWORD=", "warning@1:15"},
                       {"DB_PASSWORD=x$[1]y", "DB_PASSWORD=x1y", "warning@1:14"},
                       {"DB_PASSWORD=\"$[2*3]$N\"", "DB_PASSWORD=6n", "warning@1:14"},
                       {"A=abc #def\nB=x$[1]y", "A=abc|B=x1y"},
                       {"A_TOKEN=a # c\nB_TOKEN=b ## c\nC_TOKEN='c' #c\nD_TOKEN= #fill me in",
                        "A_TOKEN=a|B_TOKEN=b|C_TOKEN=c|D_TOKEN="},
                       {"A_TOKEN=$[ 1 ] # c\nB_TOKEN=\"$[ 1 ]\"\nC_TOKEN=v$[ upper(N) ]-$[ ${N} ]",
                        "A_TOKEN=1|B_TOKEN=1|C_TOKEN=vN-n"},
                       {"URL=pg://app:$[ urlencode('a/b') ]@db", "URL=pg://app:a%2Fb@db"},
                   });
  Write(".env.secret", "ANY=abc #zebra42");
  BOOST_TEST(Problems(Load()) == "warning@1:9");
  BOOST_TEST(Lacks(Log(Load()), "zebra42"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace dotenv::test
