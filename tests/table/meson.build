test_environment.set('ECHELON_GIS_MODULE', gis_module.full_path())
