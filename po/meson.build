i18n.gettext('echelon')
