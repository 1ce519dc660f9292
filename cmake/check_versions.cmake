# What ledg needs of Trilinos, beyond what deal.II asks for; and what it has been tried with.

set(hints ${DEAL_II_INCLUDE_DIRS})
if(TARGET ${DEAL_II_TARGET_${LEDG_DEAL_II_BUILD}})
  get_target_property(more ${DEAL_II_TARGET_${LEDG_DEAL_II_BUILD}} INTERFACE_INCLUDE_DIRECTORIES)
  list(APPEND hints ${more})
endif()
set(packages Amesos Anasazi Epetra Teuchos)
set(headers Amesos_Klu.h AnasaziBlockKrylovSchurSolMgr.hpp Epetra_CrsMatrix.h Teuchos_LAPACK.hpp)
foreach(package header IN ZIP_LISTS packages headers)
  find_path(LEDG_${package}_INCLUDE_DIR ${header} HINTS ${hints} PATH_SUFFIXES trilinos)
  mark_as_advanced(LEDG_${package}_INCLUDE_DIR)
  if(NOT LEDG_${package}_INCLUDE_DIR)
    message(FATAL_ERROR
      "ledg needs Trilinos's package ${package}, but deal.II's Trilinos has no ${header}.")
  endif()
endforeach()

if(DEAL_II_VERSION VERSION_GREATER_EQUAL 9.8)
  message(WARNING "deal.II ${DEAL_II_VERSION} is untested: ledg knows 9.4 to 9.7. Run its tests.")
elseif(DEAL_II_VERSION VERSION_GREATER_EQUAL 9.5)
  message(WARNING "deal.II ${DEAL_II_VERSION} is untested: ledg has been run with 9.4.1, and only "
    "checked against the headers of 9.7. Run its tests.")
endif()
