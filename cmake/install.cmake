# What `cmake --install` and `cpack` deliver. The installed tree works wherever it is moved.

include(CMakePackageConfigHelpers)

# Installs the public headers, which lie directly in src/alldiff, and the internal ones they include.
function(alldiff_install_headers)
  file(GLOB waiting CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/src src/alldiff/*.h*)
  set(installed)
  while(waiting)
    list(POP_FRONT waiting header)
    if(header IN_LIST installed)
      continue()
    endif()
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES src/${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/${folder})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS src/${header})
    file(STRINGS src/${header} includes REGEX "^#include \"alldiff/")
    list(TRANSFORM includes REPLACE "^#include \"([^\"]+)\".*" "\\1")
    list(APPEND waiting ${includes})
  endwhile()
endfunction()

function(alldiff_install_pkgconfig name description requires libraries)
  file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH include_from_prefix ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/alldiff.pc.in install/${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/install/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

alldiff_install_headers()
install(TARGETS alldiff_filter alldiff_assignment alldiff_c EXPORT alldiff-targets)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})
alldiff_install_pkgconfig(alldiff-c "The alldifferent filters for C" "" -lalldiff)
alldiff_install_pkgconfig(alldiff-filter "The alldifferent filters" "" -lalldiff_filter)
alldiff_install_pkgconfig(alldiff-assignment "Assignments, explained" alldiff-filter -lalldiff_assignment)

if(ALLDIFF_SOLVER)
  install(TARGETS alldiff_solver EXPORT alldiff-targets)
  install(TARGETS fzn-alldiff)
  alldiff_install_pkgconfig(alldiff "${PROJECT_DESCRIPTION}" alldiff-assignment "-lalldiff_solver -pthread")

  file(RELATIVE_PATH commands ${CMAKE_INSTALL_FULL_DATADIR}/minizinc/solvers ${CMAKE_INSTALL_FULL_BINDIR})
  alldiff_solver_configuration(${PROJECT_BINARY_DIR}/install/alldiff.msc ${commands}/fzn-alldiff ../alldiff)
  install(FILES ${PROJECT_BINARY_DIR}/install/alldiff.msc DESTINATION ${CMAKE_INSTALL_DATADIR}/minizinc/solvers)
  # This one stays out of MiniZinc's search path, where an old MiniZinc would warn of it at every run.
  alldiff_solver_configuration(${PROJECT_BINARY_DIR}/install/alldiff-json.msc ${commands}/fzn-alldiff .)
  install(FILES ${PROJECT_BINARY_DIR}/install/alldiff-json.msc DESTINATION ${CMAKE_INSTALL_DATADIR}/minizinc/alldiff)
  install(DIRECTORY mznlib/ DESTINATION ${CMAKE_INSTALL_DATADIR}/minizinc/alldiff)
endif()

if(ALLDIFF_CLI)
  install(TARGETS alldiff)
  install(FILES packaging/alldiff.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES packaging/alldiff.bash RENAME alldiff
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/alldiff)
install(EXPORT alldiff-targets NAMESPACE alldiff:: DESTINATION ${config_folder})
configure_package_config_file(cmake/alldiff-config.cmake.in install/alldiff-config.cmake
                              INSTALL_DESTINATION ${config_folder})
write_basic_package_version_file(install/alldiff-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/install/alldiff-config.cmake
              ${PROJECT_BINARY_DIR}/install/alldiff-config-version.cmake DESTINATION ${config_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The alldiff authors")
  set(CPACK_PACKAGE_DESCRIPTION "The commands alldiff and fzn-alldiff, a MiniZinc solver, and libraries for C and C++.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS minizinc)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  include(CPack)
endif()
