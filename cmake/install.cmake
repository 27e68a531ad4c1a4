# What `cmake --install`, `cpack` and a Python wheel contain.

# Otherwise CMake pads the search path with an empty entry, and libraries load from the working folder.
set_target_properties(walras walras_shared PROPERTIES BUILD_WITH_INSTALL_RPATH ON)

if(SKBUILD)
  install(TARGETS walras DESTINATION walras/bin COMPONENT python)
  install(TARGETS walras_shared DESTINATION walras/lib COMPONENT python)
  return()
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/walras)
install(TARGETS walras)
install(TARGETS walras_shared walras_static EXPORT walras)
install(EXPORT walras NAMESPACE walras:: FILE walras-config.cmake DESTINATION ${package_folder})
install(FILES common/walras.h TYPE INCLUDE)
install(DIRECTORY include/walras TYPE INCLUDE)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(walras-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/walras-config-version.cmake DESTINATION ${package_folder})

# The prefix is relative to the file, so that `cmake --install --prefix` works too.
file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
list(JOIN library_needs " " library_needs_text)
configure_file(packaging/walras.pc.in walras.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/walras.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES packaging/walras.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.sh RENAME walras
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY configs docs examples TYPE DOC PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Walras authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Parallel Lagrangian decomposition with proven bounds")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_STRIP_FILES ON)
include(CPack)
