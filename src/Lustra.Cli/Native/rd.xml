<!-- What packages make by reflection: PureHDF to read floats and doubles, and ImageSharp to read EXIF. -->
<Directives>
  <Application>
    <Assembly Name="PureHDF">
      <Type Name="PureHDF.VOL.Native.DatatypeMessage">
        <Method Name="GetDecodeInfoForUnmanagedMemory" Dynamic="Required">
          <GenericArgument Name="System.Single, System.Private.CoreLib" />
        </Method>
        <Method Name="GetDecodeInfoForUnmanagedMemory" Dynamic="Required">
          <GenericArgument Name="System.Double, System.Private.CoreLib" />
        </Method>
      </Type>
    </Assembly>
    <Assembly Name="System.Private.CoreLib">
      <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
        <Method Name="IsReferenceOrContainsReferences" Dynamic="Required">
          <GenericArgument Name="System.Single, System.Private.CoreLib" />
        </Method>
        <Method Name="IsReferenceOrContainsReferences" Dynamic="Required">
          <GenericArgument Name="System.Double, System.Private.CoreLib" />
        </Method>
      </Type>
    </Assembly>
    <Assembly Name="SixLabors.ImageSharp">
      <Type Name="SixLabors.ImageSharp.Metadata.Profiles.Exif.ExifDataType[]" Dynamic="Required All" />
    </Assembly>
  </Application>
</Directives>
