# A script: writes OUTPUT, a C file with the report's sources from FOLDER. See cli/report.c.
file(GLOB sources RELATIVE ${FOLDER} ${FOLDER}/*)
set(text "#include \"cli/cli.h\"\n\nconst page_source PAGE_SOURCES[] = {\n")
foreach(name IN LISTS sources)
  file(READ ${FOLDER}/${name} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND text "    {\"${name}\", \"${bytes}\"},\n")
endforeach()
file(WRITE ${OUTPUT} "${text}    {0}};\n")
