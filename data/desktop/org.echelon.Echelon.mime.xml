<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-echelon-project">
    <comment>Echelon project</comment>
    <comment xml:lang="sr">Echelon пројекат</comment>
    <comment xml:lang="sr@latin">Echelon projekat</comment>
    <icon name="org.echelon.Echelon"/>
    <glob pattern="*.echelon"/>
  </mime-type>
</mime-info>
