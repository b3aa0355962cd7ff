// What is taken from each kind of project file. No Clang is needed to read one.

import { describe, expect, it } from "vitest";
import { GUESSED_VALUE, wordsIn } from "../../src/c/find/flags.js";
import { projectOf } from "../../src/c/find/project.js";
import { openSources } from "../../src/check/languages.js";
import { memoryFiles } from "../../src/files/store.js";

const TREE = { "src/a.c": "", "src/b.c": "", "src/deep/c.c": "", "src/inc/x.h": "", "lib/l.c": "" };
const ITEM = '<ItemGroup><ClCompile Include="a.c" /></ItemGroup>';

function read(files) {
  const all = Object.entries({ ...TREE, ...files }).map(([name, text]) => [`/repo/${name}`, text]);
  const project = projectOf(["/repo/src/a.c"], openSources(memoryFiles(new Map(all))));
  project.addLibraries();
  const { gaps, ...settings } = project.settingsOf("/repo/src/a.c");
  const names = project.files.map((file) => file.slice("/repo/".length));
  return { ...settings, gaps: gaps.map(({ words }) => words), files: names, broken: project.broken };
}

const xml = (...parts) => `<Project>${parts.join("")}</Project>`;
const property = (name, value) => `<PropertyGroup><${name}>${value}</${name}></PropertyGroup>`;
const setting = (name, value, condition = "") =>
  `<ItemDefinitionGroup Condition="${condition}"><ClCompile><${name}>${value};%(${name})</${name}></ClCompile></ItemDefinitionGroup>`;
const defines = (value, condition) => setting("PreprocessorDefinitions", value, condition);
const vcxproj = (...parts) => ({ "src/a.vcxproj": xml(...parts, ITEM) });

describe("a .vcxproj", () => {
  it.for([
    ["'$(Configuration)|$(Platform)' == 'release|X64'", true],
    ["'$(Unset)' == ''", true],
    ["$(Version) &gt;= 0x10 and !($(Version) &gt; 16)", true],
    ["'10.0.19041.0' &lt; '10.0.2'", false],
    ["'$(Name.ToUpper().Replace('A', 'B'))' == 'CBRD'", true],
    ["$(Name.StartsWith('Ca')) Or false", true],
    ["$([MSBuild]::Add($(Version), 1)) == 17", true],
    ["$([System.String]::IsNullOrEmpty('$(Name)'))", false],
    ["Exists('inc') And Exists('$(ProjectDir)INC\\X.H') And !Exists('$(Unset)')", true],
    ["HasTrailingSlash('$(SolutionDir)')", true],
    ["false And $([System.DateTime]::Now.Year) &gt; 1", false],
  ])("finds that %s is %s", ([condition, truth]) => {
    const found = read(vcxproj(property("Version", 16), property("Name", "Card"), defines("A", condition)));
    expect([found.defines, found.gaps]).toEqual([truth ? ["A"] : [], []]);
  });

  it.for([
    ["a property that is set later", vcxproj(defines("$(P)"), property("P", "A"), property("P", "$(P);B")), ["A", "B"]],
    ["an escaped semicolon", vcxproj(defines('S="a%3Bb"')), ['S="a;b"']],
    ["options", vcxproj(setting("AdditionalOptions", '/W4 /D A -D"B=1 2" ')), ["A", "B=1 2"]],
    [
      "the first choice that holds",
      vcxproj(
        `<Choose><When Condition="false">${defines("A")}</When><When Condition="true">${defines("B")}</When><Otherwise>${defines("C")}</Otherwise></Choose>`,
      ),
      ["B"],
    ],
    [
      "a configuration of any name, from an import",
      {
        ...vcxproj(
          '<Import Project="..\\all.props" />',
          defines("A", "'$(Configuration)|$(Platform)'=='Win8 Free|amd64'"),
        ),
        "all.props": xml(
          '<ItemGroup><ProjectConfiguration Include="Win8 Free|amd64;Win8 Debug|amd64;Win8 Free|Win32" /></ItemGroup>',
        ),
      },
      ["A"],
    ],
    [
      "Directory.Build.props, the one above it, and .targets",
      {
        ...vcxproj(defines("B")),
        "src/Directory.Build.props": xml(
          `<Import Project="$([MSBuild]::GetPathOfFileAbove('Directory.Build.props', '$(MSBuildThisFileDirectory)../'))" />`,
        ),
        "Directory.Build.props": xml(defines("A")),
        "Directory.Build.targets": xml(defines("C")),
      },
      ["C", "B", "A"],
    ],
    [
      "an Update",
      { "src/a.vcxproj": xml(ITEM, '<ItemGroup><ClCompile Update="*.c" PreprocessorDefinitions="A" /></ItemGroup>') },
      ["A"],
    ],
    ["a debug build", vcxproj(property("UseDebugLibraries", "true")), ["DBG=1"]],
    ["a value that the build sets", vcxproj(defines("A=$(Build)")), [`A=${GUESSED_VALUE}`]],
  ])("takes its defines from %s", ([, files, expected]) => {
    expect(read(files).defines).toEqual(expected);
  });

  it.for([
    ['<ClCompile Include="**\\*.c" Exclude="b.c" />', ["src/a.c", "src/deep/c.c"]],
    ['<ClCompile Include="?.c" /><ClCompile Remove="B.C" />', ["src/a.c"]],
    ['<Own Include="a.c;deep\\c.c" /><ClCompile Include="@(Own)" />', ["src/a.c", "src/deep/c.c"]],
    ['<ClCompile Include="a.c" /><ClCompile Include="b.c" ExcludedFromBuild="true" />', ["src/a.c"]],
  ])("lists its files by %s", ([items, expected]) => {
    expect(read({ "src/a.vcxproj": xml(`<ItemGroup>${items}</ItemGroup>`) }).files).toEqual(expected);
  });

  it.for([
    ["StaticLibrary", ["src/a.c", "lib/l.c"]],
    ["Application", ["src/a.c"]],
  ])("counts a linked project that is a %s", ([type, expected]) => {
    const link =
      "<ItemDefinitionGroup><Link><AdditionalDependencies>$(OutDir)hw.lib</AdditionalDependencies></Link></ItemDefinitionGroup>";
    const library = xml(property("ConfigurationType", type), '<ItemGroup><ClCompile Include="l.c" /></ItemGroup>');
    expect(read({ ...vcxproj(link), "lib/hw.vcxproj": library }).files).toEqual(expected);
  });

  it.for([
    [vcxproj('<Import Project="vendor.props" />'), /the import vendor.props was not found/],
    [vcxproj(defines("$(Extra)")), /\$\(Extra\) is not known/],
    [vcxproj(defines("A", "'$(Registry:HKLM\\A@B)' == '1'")), /the condition .*Registry.* cannot be evaluated/],
    [
      { ...vcxproj('<Import Project="p.props" />'), "src/p.props": xml('<Import Project="a.vcxproj" />') },
      /p.props imports a.vcxproj in a circle/,
    ],
  ])("lists what it cannot evaluate (%#)", ([files, words]) => {
    expect(read(files).gaps).toEqual([expect.stringMatching(words)]);
  });
});

describe("a command", () => {
  it.for([
    ['"a b c" d e', ["a b c", "d", "e"]],
    ['"ab\\"c" "\\\\" d', ['ab"c', "\\", "d"]],
    ['a\\\\\\b d"e f"g h', ["a\\\\\\b", "de fg", "h"]],
    ['a\\\\\\\\"b c" d ""', ["a\\\\b c", "d", ""]],
  ])("%s is split as Windows splits it", ([command, words]) => {
    expect(wordsIn(command, "windows")).toEqual(words);
  });

  const commands = (entry) => ({
    "out/compile_commands.json": JSON.stringify([{ directory: "../src", file: "a.c", ...entry }]),
  });
  it.for([
    [{ command: "clang '-DA=1 2' -U B -isystem inc -include inc/x.h -c /Users/me/a.c" }],
    [{ command: 'cl.exe "/DA=1 2" /UB /external:Iinc /FIinc\\x.h a.c /link /DEBUG' }],
    [{ arguments: ["clang-cl", "-D", "A=1 2", "-UB", "/imsvc", "inc", "-Xclang", "-include", "-Xclang", "inc/x.h"] }],
    [{ directory: "C:\\work\\src", file: "C:\\work\\src\\a.c", command: "cl @outer.rsp /FIC:\\work\\src\\inc\\x.h" }],
  ])("gives its settings in either spelling (%#)", ([entry]) => {
    const responses = { "src/outer.rsp": '/D"A=1 2"\r\n@inner.rsp', "src/inner.rsp": "/UB /Iinc" };
    expect(read({ ...commands(entry), ...responses })).toMatchObject({
      defines: ["A=1 2"],
      undefines: ["B"],
      include: ["/repo/src/inc"],
      forced: ["/repo/src/inc/x.h"],
    });
  });

  it.for([
    [{ ...commands({ command: "cl @r.rsp" }), "src/r.rsp": "@r.rsp" }, /response file r.rsp names itself/],
    [commands({ command: "clang 'a" }), /quote that is never closed/],
    [{ "src/sources": "SOURCES=a.c\n!include s.inc", "src/s.inc": "!include sources" }, /sources includes itself/],
    [
      { ...vcxproj('<Import Project="p.props" />'), "src/p.props": "<Project>" },
      /a.vcxproj cannot be read: p.props is not valid XML/,
    ],
    [vcxproj(property("P", "ab"), property("P", "$(P)$(P)").repeat(40)), /grows without end/],
  ])("names the file that is broken (%#)", ([files, words]) => {
    expect(read(files).broken).toMatch(words);
  });
});

it("a sources file follows its conditions and includes", () => {
  const sources =
    '!include ..\\all.inc\n!IF "$(DDKBUILDENV)" == "chk"\nC_DEFINES=-DB\n!ELSEIF defined(AMD64)\nC_DEFINES=$(C_DEFINES) /DC\n!ENDIF\nSOURCES=a.c';
  expect(read({ "src/sources": sources, "all.inc": "C_DEFINES=$(C_DEFINES) -DA" })).toMatchObject({
    defines: ["A", "C"],
    files: ["src/a.c"],
    gaps: [],
  });
});
